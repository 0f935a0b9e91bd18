namespace Chi2Plugins.Formats;

/// <summary>Puts the surveys that the calling code reads, until it is disposed, on the plane of the first whose map is known.</summary>
internal sealed class SharedFrame : IDisposable
{
    private static readonly AsyncLocal<SharedFrame?> Current = new();
    private MapFrame? first;

    public SharedFrame() => Current.Value = this;

    public static MapFrame Or(Func<MapFrame> own)
    {
        MapFrame frame = Current.Value?.first ?? own();
        if (frame.Middle is not null)
        {
            Current.Value?.first = frame;
        }

        return frame;
    }

    public void Dispose() => Current.Value = null;
}
