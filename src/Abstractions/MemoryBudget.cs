namespace Chi2Plugins;

/// <summary>
/// How much memory the present work may use. Check it before a large allocation, and refuse with an <see cref="InputException"/>.
/// </summary>
public static class MemoryBudget
{
    /// <summary>The machine's or container's memory, or the service's limit for one job where that is less.</summary>
    public static long Bytes => Math.Min(Limit.Value ?? long.MaxValue, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>What the solver needs for each cell of the mesh, besides the operator. Leave room for it.</summary>
    public static int SolverBytesPerCell => 1024;

    internal static AsyncLocal<long?> Limit { get; } = new();
}
