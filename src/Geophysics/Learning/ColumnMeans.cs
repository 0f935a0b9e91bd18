namespace Chi2Plugins.Geophysics;

/// <summary>A survey averaged over each column of its lattice, so that the work on it does not grow with the survey.</summary>
internal sealed class ColumnMeans
{
    /// <summary>In widths of a column. Any nearer to a cell's edge, a station would see the lattice and not the geology.</summary>
    private const double LeastClearance = 0.1;

    private readonly int[][] members;

    /// <param name="lattice">The lattice.</param>
    /// <param name="stations">All the stations.</param>
    /// <param name="lines">The flight line of each; null if there are none.</param>
    public ColumnMeans(SurveyLattice lattice, Points stations, int[]? lines)
    {
        IGrouping<int, int>[] groups = [.. Enumerable.Range(0, stations.Count)
            .GroupBy(i => lattice.CoreColumnAt(stations.X[i], stations.Y[i])).OrderBy(group => group.Key)];
        members = Array.ConvertAll(groups, group => group.OrderBy(i => (stations.X[i], stations.Y[i])).ToArray());
        Columns = Array.ConvertAll(groups, group => group.Key);
        Lines = lines is null ? null : Array.ConvertAll(members, group => lines[group[group.Length / 2]]);

        double Lowest(int column) =>
            lattice.Mesh.Axes[2].Edges[lattice.AirLayers[SurveyLattice.CellOf(column)]] + (LeastClearance * lattice.Cell);
        Places = new Points(Of(stations.X), Of(stations.Y), [.. Of(stations.Z).Zip(Columns, (z, column) => Math.Max(z, Lowest(column)))]);
    }

    /// <summary>The columns of the core that have stations.</summary>
    public int[] Columns { get; }

    public Points Places { get; }

    public int[]? Lines { get; }

    /// <summary>How many stations a mean has.</summary>
    public int CountOf(int mean) => members[mean].Length;

    public double[] Of(double[] values) => Array.ConvertAll(members, group => group.Average(i => values[i]));
}
