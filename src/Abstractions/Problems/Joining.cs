namespace Chi2Plugins;

/// <summary>What a problem is told while it is loaded again, to share a mesh with others.</summary>
/// <param name="Others">The other data sets, each as it loaded alone.</param>
/// <param name="Mesh">The mesh to take; null for the first data set, which lays one that suits them all.</param>
internal sealed record Joining(ProblemDefinition[] Others, Mesh? Mesh)
{
    private static readonly AsyncLocal<Joining?> Ambient = new();

    /// <summary>It is ambient so that any problem that leaves its mesh to a library can be joined, those of earlier releases too.</summary>
    public static Joining? Current => Ambient.Value;

    public T While<T>(Func<T> load)
    {
        Ambient.Value = this;
        try
        {
            return load();
        }
        finally
        {
            Ambient.Value = null;
        }
    }
}
