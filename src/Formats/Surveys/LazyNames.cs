using System.Collections;

namespace Chi2Plugins.Formats;

/// <summary>Names that are put into words only when one is asked for. A survey may have a million, and a message needs a few.</summary>
internal sealed class LazyNames(int count, Func<int, string> nameOf) : IReadOnlyList<string>
{
    public int Count => count;

    public string this[int index] => nameOf(index);

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(nameOf).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
