namespace Chi2Plugins;

/// <summary>What a problem is told while it is loaded again, to share a mesh with others.</summary>
/// <param name="Others">The other data sets, each as it loaded alone.</param>
/// <param name="Mesh">The mesh to take; null for the first data set, which lays one that suits them all.</param>
public sealed record Joining(ProblemDefinition[] Others, Mesh? Mesh)
{
    private static readonly AsyncLocal<Joining?> Ambient = new();

    /// <summary>Null unless a problem is being joined. It is ambient so that a library that lays meshes can join any problem.</summary>
    public static Joining? Current => Ambient.Value;

    internal T While<T>(Func<T> load)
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
