using System.Collections.Concurrent;

namespace Chi2Plugins.Formats;

/// <summary>Offers each file that the calling code reads to reader plugins, before the built-in formats, until it is disposed.</summary>
/// <remarks>It is ambient because problems read through static methods, such as <see cref="Table.Read"/>.</remarks>
internal sealed class ReaderScope : IDisposable
{
    private const int HeadBytes = 4096;

    private static readonly AsyncLocal<ReaderScope?> Current = new();
    private readonly ReaderScope? outer = Current.Value;
    private readonly ConcurrentDictionary<string, PluginReader?> claims = new();
    private readonly PluginReader[] readers;

    public ReaderScope(params PluginReader[] readers)
    {
        this.readers = readers;
        Current.Value = this;
    }

    /// <summary>Raised whenever a file is read, such as that a reader which might have claimed it failed to load.</summary>
    public Finding[] Doubts { get; init; } = [];

    /// <summary>The reader that recognizes a file; null if none does.</summary>
    /// <exception cref="InputException">The file cannot be opened, a reader failed, or several recognize it.</exception>
    public static PluginReader? ReaderOf(FileInfo file)
    {
        if (Current.Value is not ReaderScope scope)
        {
            return null;
        }

        Array.ForEach(scope.Doubts, doubt => Finding.Raise(doubt.Code, doubt.Message));
        return scope.claims.GetOrAdd(file.FullName, _ => scope.Claim(file));
    }

    /// <summary>What a reader finds in a file; null if none recognizes it.</summary>
    public static FileContents? TryRead(FileInfo file) =>
        ReaderOf(file) is PluginReader reader ? ReadOnce.Get((reader, file.FullName), () => reader.Read(file)) : null;

    /// <summary>The first bytes of a file, by which a reader recognizes it.</summary>
    public static byte[] HeadOf(FileInfo file)
    {
        using FileStream stream = Limits.OpenSeekable(file);
        byte[] head = new byte[HeadBytes];
        return head[..stream.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
    }

    public void Dispose() => Current.Value = outer;

    private PluginReader? Claim(FileInfo file)
    {
        byte[] head = HeadOf(file);
        PluginReader[] willing = Array.FindAll(readers, reader => reader.Recognizes(file, head));
        if (willing is [PluginReader first, PluginReader second, ..])
        {
            throw new InputException($"{file} is claimed by both the {first.Title} and the {second.Title}. Remove one of those plugins.");
        }

        return willing.FirstOrDefault();
    }
}
