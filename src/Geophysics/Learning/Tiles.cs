namespace Chi2Plugins.Geophysics;

/// <summary>Adds the detail that is too fine for one lattice over a wide map, from lattices over overlapping parts of it.</summary>
/// <remarks>A tile sees neither level layers nor what lies deep under it, so those stay as the whole map gave them.</remarks>
internal sealed class Tiles
{
    private const int MostTiles = 25;

    /// <summary>Tiles must be at least this many times as fine as the whole to be worth their time.</summary>
    private const double LeastGain = 1.6;

    /// <summary>The share of a tile that its neighbour covers too.</summary>
    private const double Overlap = 0.25;

    /// <summary>A tile with stations in fewer of its columns has too little to say.</summary>
    private const int FewestStations = 100;

    private readonly Readings readings;
    private readonly Mesh mesh;
    private readonly double[] x, y;
    private readonly double width;

    public Tiles(Readings readings, Answer whole, Mesh mesh)
    {
        (this.readings, this.mesh, x, y) = (readings, mesh, readings.Layout.X, readings.Layout.Y);

        // A column need be no narrower than the mesh's, the stations' spacing, or half their distance from the sources.
        double meshCell = mesh.Axes.SkipLast(1).Min(axis => Enumerable.Range(0, axis.Count).Min(axis.Width));
        double spacing = VolumeDesign.Spacing(x, y) * Math.Sqrt(x.Length) / Math.Sqrt(x.Zip(y).Distinct().Count());
        width = LatticeShape.Map.Side * Math.Max(Math.Max(meshCell, spacing), (whole.DepthOfSources() + whole.Height) / 2);
        while (Starts(x).Length * Starts(y).Length > MostTiles)
        {
            width *= 1.01;
        }

        AreNeeded = LeastGain * width < whole.Lattice.Width;
    }

    public bool AreNeeded { get; }

    /// <summary>The prior with the tiles' detail.</summary>
    /// <param name="whole">That of the whole map, less the reference model.</param>
    /// <param name="reference">The reference model.</param>
    /// <param name="ask">Gives the network's answer for some data.</param>
    public CellPrior Refine(CellPrior whole, double[] reference, Func<SurveyLayout, double[], Answer> ask)
    {
        double[] shallow = Shallowness();
        double[] data = readings.Less([.. reference.Select((value, cell) => value + ((1 - shallow[cell]) * whole.Mean[cell]))]);

        // The whole counts only where no tile does.
        const double Faint = 1e-6;
        double[] weights = [.. shallow.Select(_ => Faint)];
        double[] means = [.. whole.Mean.Select(mean => Faint * mean)], variances = [.. whole.Variance.Select(variance => Faint * variance)];
        (double votes, double voters) = (0, double.Epsilon);
        foreach ((double west, double south) in Starts(x).SelectMany(_ => Starts(y), (west, south) => (west, south)))
        {
            (SurveyLayout layout, double[] own) =
                readings.Where(data, i => x[i] >= west && x[i] <= west + width && y[i] >= south && y[i] <= south + width);
            if (own.Length < FewestStations)
            {
                continue;
            }

            Answer tile = ask(layout, own);
            var resampling = new Resampling(tile.Lattice, mesh, isConfined: true);
            double[] mean = Levelled(resampling.Of(tile.Mean), resampling.Cells, whole.Mean), variance = resampling.Of(tile.Variance);
            foreach ((int k, int cell) in resampling.Cells.Index())
            {
                double weight = tile.Lattice.Inwardness(0, mesh.Centre(cell, 0)) * tile.Lattice.Inwardness(1, mesh.Centre(cell, 1));
                weights[cell] += weight;
                means[cell] += weight * mean[k];
                variances[cell] += weight * variance[k];
            }

            (votes, voters) = (votes + (tile.Scale * tile.Scale * tile.Remanence), voters + (tile.Scale * tile.Scale));
        }

        double[] Blend(double[] coarse, double[] sums) =>
            [.. coarse.Select((value, cell) => double.Lerp(value, sums[cell] / weights[cell], shallow[cell]))];
        return new CellPrior(Blend(whole.Mean, means), Blend(whole.Variance, variances), votes / voters);
    }

    /// <summary>Where the tiles begin along one axis.</summary>
    private double[] Starts(double[] places)
    {
        double least = places.Min(), slack = Math.Max(0, places.Max() - least - width);
        int steps = (int)Math.Ceiling(slack / ((1 - Overlap) * width));
        return [.. Enumerable.Range(0, steps + 1).Select(step => least + (slack * step / Math.Max(1, steps)))];
    }

    /// <summary>The tiles' share of each cell: all down to a third of their width, and none below a half.</summary>
    private double[] Shallowness()
    {
        int side = mesh.Axes[0].Count;
        double[] ground = [.. Enumerable.Range(0, side * mesh.Axes[1].Count)
            .Select(column => readings.Layout.Ground(mesh.Axes[0].Centre(column % side), mesh.Axes[1].Centre(column / side)))];
        double Depth(int cell) => ground[mesh.Position(cell, 0) + (side * mesh.Position(cell, 1))] - mesh.Centre(cell, 2);
        return [.. Enumerable.Range(0, mesh.Count).Select(cell => Math.Clamp(3 - (6 * Depth(cell) / width), 0, 1))];
    }

    /// <summary>The values of some cells, with the mean of each layer that another model has there.</summary>
    private double[] Levelled(double[] values, int[] cells, double[] other)
    {
        var layers = new (double Sum, int Count)[mesh.Axes[2].Count];
        foreach ((int k, int cell) in cells.Index())
        {
            ref (double Sum, int Count) layer = ref layers[mesh.Position(cell, 2)];
            layer = (layer.Sum + other[cell] - values[k], layer.Count + 1);
        }

        double Shift(int cell) => layers[mesh.Position(cell, 2)].Sum / layers[mesh.Position(cell, 2)].Count;
        return [.. values.Select((value, k) => value + Shift(cells[k]))];
    }
}
