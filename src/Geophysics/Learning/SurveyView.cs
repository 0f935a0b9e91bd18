using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>What the network is shown of a survey: two linear estimates of the model, and how it was measured.</summary>
/// <remarks>
/// The estimates undo the stations' layout and the field's direction, which the network then need not learn. One looks for bodies under
/// the survey, and gives a regional field free play. The other takes that field for geology that goes on beyond the survey.
/// The weights were trained on just these planes, so any change here needs them trained again.
/// </remarks>
internal sealed class SurveyView
{
    /// <summary>After the layers of both estimates come the ground, the coverage and five planes of one value each.</summary>
    public const int Descriptions = 7;

    private readonly SurveyLayout layout;
    private readonly LinearEstimate[] estimates = new LinearEstimate[2];

    public SurveyView(SurveyLayout layout, CancellationToken cancellation)
    {
        this.layout = layout;
        Lattice = new SurveyLattice(layout);
        Means = new ColumnMeans(Lattice, layout);
        RequireRoom(bytes: (long)sizeof(float) * Lattice.Mesh.Count * Means.Count);
        Responses = ResponsesOf(channel => channel.Kernel, cancellation);

        // Deep cells are given more variance, or the estimate would lie at the surface.
        double rise = GradientShare < 1 ? 0.6 : 1, stretch = Math.Sqrt(Fineness);
        double Rising(int cell) => Lattice.IsInCore(cell) ? Math.Pow(1 + (Lattice.DepthOf(cell) / Lattice.Cell), rise) : 0;
        var local = new MarkovPrior(Shape, InRock(Rising), levelRange: 1.5 * stretch, uprightRange: 2 * stretch);
        var wide = new MarkovPrior(Shape, InRock(_ => 1), levelRange: 5 * Fineness, uprightRange: 6 * stretch);
        int[][] channels = [.. Means.ByChannel.Select(channel => channel.ToArray())];
        (MarkovPrior Prior, Func<int, int, double> Errors)[] both =
        [
            (local, Errors(white: 0.008, lines: 0.02, cover: 0.004, regional: 30)),
            (wide, Errors(white: 0.002, lines: 0.002, cover: 0, regional: 0.5)),
        ];
        double work = (double)Responses.Rows * Responses.Columns * Responses.Columns;
        Threads.Each(both.Length, work, k => estimates[k] = new(Responses, both[k].Prior, channels, both[k].Errors));
    }

    public SurveyLattice Lattice { get; }

    public LatticeShape Shape => layout.Shape;

    public ColumnMeans Means { get; }

    /// <summary>The response of each cell of the lattice, at the places of the means.</summary>
    public DenseFloats Responses { get; }

    /// <summary>The sensors' usual height over the ground.</summary>
    public double Height =>
        OrderStatistics.Median(Means.Places.Z.Zip(Means.Columns, (z, column) => z - Lattice.Ground[Shape.CellOf(column)]));

    /// <summary>A contrast that is usual for rocks, in g/cc or SI.</summary>
    public double UsualContrast => layout.Magnetic is null ? 0.25 : 0.03;

    /// <summary>How many times as many columns as a map's lie across the survey.</summary>
    private double Fineness => (double)Shape.Side / LatticeShape.Map.Side;

    /// <summary>The share of the means that are of a gradient of gravity, as a magnetic field is in effect.</summary>
    private double GradientShare => Means.Channels.Average(channel => layout.Channels[channel].Kernel.Decay - 1.0);

    /// <summary>For each of some sets of means, the network's planes, and the size of the model that counts as 1 in them.</summary>
    public IEnumerable<(DenseFloats Planes, double Scale)> Show(double[][] sets)
    {
        DenseFloats[] models = Array.ConvertAll(estimates, estimate => estimate.Of(sets));
        return Enumerable.Range(0, sets.Length).Select(set => Show(models, set));
    }

    /// <summary>Those of the cells under any kernels.</summary>
    public DenseFloats ResponsesOf(Func<Channel, PrismKernel> kernelOf, CancellationToken cancellation)
    {
        var responses = new DenseFloats(Lattice.Mesh.Count, Means.Count);
        foreach (IGrouping<int, int> channel in Means.ByChannel)
        {
            int first = channel.First();
            Range own = first..(first + channel.Count());
            var places = new Points(Means.Places.X[own], Means.Places.Y[own], Means.Places.Z[own]);
            void Store(int cell, int from, ReadOnlySpan<double> response) =>
                FloatVectors.Narrow(response, responses[cell][(first + from)..]);
            kernelOf(layout.Channels[channel.Key]).Sweep(Lattice.Mesh, places, Store, cancellation, Lattice.IsRock);
        }

        return responses;
    }

    private static void RequireRoom(long bytes)
    {
        if (bytes > MemoryBudget.Bytes)
        {
            throw new InputException($"The learned prior needs {bytes >> 20} MiB for this survey, which is more than there is. "
                + "Allow more, or do without it with --pipeline errors,sign.");
        }
    }

    private (DenseFloats Planes, double Scale) Show(DenseFloats[] models, int set)
    {
        (int layers, int columns) = (Shape.Layers, Shape.CoreColumns);
        int[] cells = [.. Enumerable.Range(0, columns).Select(column => Shape.CellOf(column))];
        var planes = new DenseFloats((2 * layers) + Descriptions, columns);
        double fourthPowers = 0;
        for (int plane = 0; plane < 2 * layers; plane++)
        {
            int above = plane % layers * Shape.WholeColumns;
            for (int column = 0; column < columns; column++)
            {
                double value = planes[plane][column] = models[plane / layers][above + cells[column]][set];
                fourthPowers += value * value * value * value;
            }
        }

        double scale = 3 * Math.Pow(fourthPowers / (2 * layers * columns), 0.25);
        for (int plane = 0; scale > 0 && plane < 2 * layers; plane++)
        {
            planes.Blend(plane, (float)(1 / scale), 0, planes, plane);
        }

        DescribeSurvey(planes, first: 2 * layers, scale);
        return (planes, scale);
    }

    private void DescribeSurvey(DenseFloats planes, int first, double scale)
    {
        for (int column = 0; column < Shape.CoreColumns; column++)
        {
            planes[first][column] = Lattice.AirLayers[Shape.CellOf(column)] / 4f;
        }

        Array.ForEach(Means.Columns, column => planes[first + 1][column] = 0.5f);
        planes[first + 2].Fill((float)Math.Clamp(Height / Lattice.Cell / Fineness, 0, 4) / 2);
        planes[first + 3].Fill(layout.Magnetic is null ? 1 : 0);
        planes[first + 4].Fill((float)GradientShare);
        planes[first + 5].Fill(Shape.IsSection ? 1 : (float)Math.Abs(layout.Magnetic?.Field.Inducing.ToVector()[2] ?? 1));
        planes[first + 6].Fill((float)Math.Clamp(Math.Log10(scale / UsualContrast), -1.5, 1));
    }

    private float[] InRock(Func<int, double> value) =>
        [.. Enumerable.Range(0, Lattice.Mesh.Count).Select(cell => Lattice.IsRock(cell) ? (float)value(cell) : 0)];

    /// <summary>The covariance of errors whose terms have these variances.</summary>
    private Func<int, int, double> Errors(double white, double lines, double cover, double regional)
    {
        double coverLength = 2.5 * Lattice.Cell * Fineness, regionalLength = 3 * Lattice.Width;
        (white, cover) = (white / Fineness, cover / Fineness);
        (double[] x, double[] y, int?[] lineOf) = (Means.Places.X, Means.Places.Y, Means.Lines);
        return (i, j) =>
        {
            double square = ((x[i] - x[j]) * (x[i] - x[j])) + ((y[i] - y[j]) * (y[i] - y[j]));
            return (i == j ? white / Math.Min(Means.CountOf(i), 4) : 0)
                + (lineOf[i] is int line && line == lineOf[j] ? lines : 0)
                + (cover * SurveyErrors.OfGravity(square / (coverLength * coverLength)))
                + (regional * SurveyErrors.OfGravity(square / (regionalLength * regionalLength)));
        };
    }
}
