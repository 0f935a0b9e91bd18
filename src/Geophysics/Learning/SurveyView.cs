using Chi2Plugins.Numerics;
using static Chi2Plugins.Geophysics.SurveyLattice;

namespace Chi2Plugins.Geophysics;

/// <summary>What the network is shown of a survey: two linear estimates of the model, and how it was measured.</summary>
/// <remarks>
/// The estimates undo the stations' layout and the field's direction, which the network then need not learn. One looks for bodies under
/// the survey, and gives a regional field free play. The other takes that field for geology that goes on beyond the survey.
/// The weights were trained on just these planes, so any change here needs them trained again.
/// </remarks>
internal sealed class SurveyView
{
    /// <summary>The layers of both estimates, and then the ground, the coverage and four planes of one value each.</summary>
    public const int Planes = (2 * Layers) + 6;

    private readonly LinearEstimate[] estimates;
    private readonly MagneticKernel? magnetic;

    /// <param name="kernel">Gravity, or a magnetic field that is measured along one direction.</param>
    /// <param name="stations">The stations.</param>
    /// <param name="lines">The flight line of each; null if there are none.</param>
    /// <param name="ground">The ground's elevation at any place.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SurveyView(
        PrismKernel kernel, Points stations, int[]? lines, Func<double, double, double> ground, CancellationToken cancellation)
    {
        magnetic = kernel as MagneticKernel;
        Lattice = new SurveyLattice(stations, ground);
        Means = new ColumnMeans(Lattice, stations, lines);
        RequireRoom(bytes: 2L * sizeof(float) * Lattice.Mesh.Count * Means.Places.Count);
        Responses = new DenseFloats(Lattice.Mesh.Count, Means.Places.Count);
        kernel.Sweep(Lattice.Mesh, Means.Places, Store, cancellation, Lattice.IsRock);

        // Deep cells are given more variance, or the estimate would lie at the surface.
        double Rising(int cell) => Lattice.IsInCore(cell) ? Math.Pow(1 + Lattice.DepthOf(cell), magnetic is null ? 0.6 : 1) : 0;
        var local = new MarkovPrior(InRock(Rising), levelRange: 1.5, uprightRange: 2);
        var wide = new MarkovPrior(InRock(_ => 1), levelRange: 5, uprightRange: 6);
        var room = new DenseFloats(Responses.Rows, Responses.Columns);
        estimates =
        [
            new(Responses, local, Errors(white: 0.008, lines: 0.02, cover: 0.004, regional: 30), room),
            new(Responses, wide, Errors(white: 0.002, lines: 0.002, cover: 0, regional: 0.5), room),
        ];
    }

    public SurveyLattice Lattice { get; }

    public ColumnMeans Means { get; }

    /// <summary>The response of each cell of the lattice, at the places of the means.</summary>
    public DenseFloats Responses { get; }

    /// <summary>A contrast that is usual for rocks, in g/cc or SI.</summary>
    public double UsualContrast => magnetic is null ? 0.25 : 0.03;

    /// <summary>For each of some sets of means, the network's planes, and the size of the model that counts as 1 in them.</summary>
    public IEnumerable<(DenseFloats Planes, double Scale)> Show(double[][] sets)
    {
        DenseFloats[] models = Array.ConvertAll(estimates, estimate => estimate.Of(sets));
        return Enumerable.Range(0, sets.Length).Select(set => Show(models, set));
    }

    private static void RequireRoom(long bytes)
    {
        if (bytes > MemoryBudget.Bytes)
        {
            throw new InputException(
                $"The learned prior needs {bytes >> 20} MiB for this survey, which is more than there is. Choose another stabilizer.");
        }
    }

    private (DenseFloats Planes, double Scale) Show(DenseFloats[] models, int set)
    {
        var planes = new DenseFloats(Planes, CoreColumns);
        double fourthPowers = 0;
        for (int plane = 0; plane < 2 * Layers; plane++)
        {
            for (int column = 0; column < CoreColumns; column++)
            {
                double value = planes[plane][column] = models[plane / Layers][CellOf(column, plane % Layers)][set];
                fourthPowers += value * value * value * value;
            }
        }

        double scale = 3 * Math.Pow(fourthPowers / (2 * Layers * CoreColumns), 0.25);
        for (int plane = 0; scale > 0 && plane < 2 * Layers; plane++)
        {
            planes.Blend(plane, (float)(1 / scale), 0, planes, plane);
        }

        DescribeSurvey(planes, scale);
        return (planes, scale);
    }

    private void DescribeSurvey(DenseFloats planes, double scale)
    {
        const int First = 2 * Layers;
        for (int column = 0; column < CoreColumns; column++)
        {
            planes[First][column] = Lattice.AirLayers[CellOf(column)] / 4f;
        }

        Array.ForEach(Means.Columns, column => planes[First + 1][column] = 0.5f);
        double height = OrderStatistics.Median(Means.Places.Z.Zip(Means.Columns, (z, column) => z - Lattice.Ground[CellOf(column)]));
        planes[First + 2].Fill((float)Math.Clamp(height / Lattice.Cell, 0, 3) / 2);
        planes[First + 3].Fill(magnetic is null ? 1 : 0);
        planes[First + 4].Fill((float)Math.Abs(magnetic?.Field.Inducing.ToVector()[2] ?? 1));
        planes[First + 5].Fill((float)Math.Clamp(Math.Log10(scale / UsualContrast), -1.5, 1));
    }

    private void Store(int cell, int firstStation, ReadOnlySpan<double> response)
    {
        Span<float> row = Responses[cell][firstStation..];
        for (int i = 0; i < response.Length; i++)
        {
            row[i] = (float)response[i];
        }
    }

    private float[] InRock(Func<int, double> value) =>
        [.. Enumerable.Range(0, Lattice.Mesh.Count).Select(cell => Lattice.IsRock(cell) ? (float)value(cell) : 0)];

    /// <summary>The covariance of errors whose terms have these variances.</summary>
    private Func<int, int, double> Errors(double white, double lines, double cover, double regional) => (i, j) =>
    {
        const double CoverLength = 2.5, RegionalLength = 3 * Side;
        double east = Means.Places.X[i] - Means.Places.X[j], north = Means.Places.Y[i] - Means.Places.Y[j];
        double square = ((east * east) + (north * north)) / (Lattice.Cell * Lattice.Cell);
        return (i == j ? white / Math.Min(Means.CountOf(i), 4) : 0)
            + (Means.Lines is int[] line && line[i] == line[j] ? lines : 0)
            + (cover * SurveyErrors.OfGravity(square / (CoverLength * CoverLength)))
            + (regional * SurveyErrors.OfGravity(square / (RegionalLength * RegionalLength)));
    };
}
