namespace Chi2Plugins.Geophysics;

/// <summary>Each channel of a survey, averaged over each column of its lattice. The work then does not grow with the survey.</summary>
internal sealed class ColumnMeans
{
    /// <summary>In widths of a column. Any nearer to a cell's edge, a station would see the lattice and not the geology.</summary>
    private const double LeastClearance = 0.1;

    /// <summary>Channels that would have more between them take turns, since they say much the same.</summary>
    private const int MostMeans = 1200;

    /// <summary>The data that each mean is of.</summary>
    private readonly int[][] members;

    public ColumnMeans(SurveyLattice lattice, SurveyLayout layout)
    {
        (double[] x, double[] y, double[] z) = (layout.X, layout.Y, [.. layout.Channels.SelectMany(channel => channel.Stations.Z)]);
        int[] channelOf = [.. layout.Channels.SelectMany((channel, k) => Enumerable.Repeat(k, channel.Stations.Count))];
        int?[] lineOf = [.. layout.Channels.SelectMany(each => each.Lines?.Cast<int?>() ?? new int?[each.Stations.Count])];
        IGrouping<(int Channel, int Column), int>[] groups = [.. Enumerable.Range(0, x.Length)
            .GroupBy(datum => (channelOf[datum], lattice.CoreColumnAt(x[datum], y[datum]))).OrderBy(group => group.Key)];

        int turns = (groups.Length + MostMeans - 1) / MostMeans, side = lattice.Shape.Side;
        bool HasTurn(int channel, int column) => (channel + (column % side) + (Math.Max(1, turns / 2) * (column / side))) % turns == 0;
        groups = Array.FindAll(groups, group => HasTurn(group.Key.Channel, group.Key.Column));

        members = Array.ConvertAll(groups, group => group.OrderBy(datum => (x[datum], y[datum])).ToArray());
        Channels = Array.ConvertAll(groups, group => group.Key.Channel);
        Columns = Array.ConvertAll(groups, group => group.Key.Column);
        Lines = Array.ConvertAll(members, group => lineOf[group[group.Length / 2]]);

        double Lowest(int column) =>
            lattice.Mesh.Axes[2].Edges[lattice.AirLayers[lattice.Shape.CellOf(column)]] + (LeastClearance * lattice.Cell);
        Places = new Points(Of(x), Of(y), [.. Of(z).Zip(Columns, (height, column) => Math.Max(height, Lowest(column)))]);
    }

    public int Count => members.Length;

    /// <summary>The channel of each mean. Those of one channel follow each other.</summary>
    public int[] Channels { get; }

    /// <summary>Its column of the core.</summary>
    public int[] Columns { get; }

    /// <summary>Its flight line, if it has one.</summary>
    public int?[] Lines { get; }

    public Points Places { get; }

    /// <summary>The means of each channel that has any.</summary>
    public IEnumerable<IGrouping<int, int>> ByChannel => Enumerable.Range(0, Count).GroupBy(mean => Channels[mean]);

    /// <summary>How many stations a mean has.</summary>
    public int CountOf(int mean) => members[mean].Length;

    public double[] Of(double[] data) => Array.ConvertAll(members, group => group.Average(datum => data[datum]));
}
