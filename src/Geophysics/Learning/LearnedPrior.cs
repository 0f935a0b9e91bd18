using System.Collections.Concurrent;

namespace Chi2Plugins.Geophysics;

/// <summary>Gives the mean and the spread of the model under a survey, by networks that have seen simulated ones.</summary>
/// <param name="weightsOf">Opens the weights of the network "map" or "section".</param>
public sealed class LearnedPrior(Func<string, Stream> weightsOf)
{
    /// <summary>
    /// A mean that nowhere reaches so many standard deviations shows only noise. A cell with one chance in five of being in a body has it.
    /// </summary>
    private const double Evident = 0.5;

    private readonly ConcurrentDictionary<LatticeShape, Lazy<UNet>> networks = [];

    /// <summary>Whether any of a problem's data sets is a survey of a kind that the networks know, as this library builds them.</summary>
    public static bool Serves(Problem problem) => Readings.SetsOf(problem).Any();

    /// <summary>The belief for a problem that it <see cref="Serves"/>.</summary>
    public Belief Of(Problem problem)
    {
        (Mesh mesh, Prior prior) = (problem.Mesh, problem.Prior);
        double[] reference = prior.Reference ?? new double[mesh.Count];
        var readings = new Readings(problem);
        CellPrior cells = Learn(readings, problem, reference);

        double[] deviation = Array.ConvertAll(cells.Variance, variance => Math.Sqrt(Math.Max(variance, double.Epsilon)));
        bool isEvident = cells.Mean.Where((mean, cell) => Math.Abs(mean) > Evident * deviation[cell]).Any();

        // Any other stabilizer keeps the host rock at zero, and may make a body negative.
        bool isInduced = prior.Stabilizer.TakesBelief && readings.Layout.Magnetic is not null && cells.Remanence < 0;
        double[] zeros = Background.Zeros(cells.Mean, deviation, mesh, readings.Layout, SignOf(prior, reference) ?? (isInduced ? 1 : 0));
        double Within(double mean, int cell) => Math.Clamp(
            reference[cell] + (isEvident ? mean - zeros[mesh.Position(cell, mesh.Axes.Count - 1)] : 0),
            prior.Lower?[cell] ?? double.NegativeInfinity,
            prior.Upper?[cell] ?? double.PositiveInfinity);
        return new SurveyBelief([.. cells.Mean.Select(Within)], deviation, cells.Remanence) { IsEvident = isEvident };
    }

    /// <summary>The side of the reference to which the bounds keep every cell; null if there is none.</summary>
    private static int? SignOf(Prior prior, double[] reference) =>
        prior.Lower?.Zip(reference).All(cell => cell.First >= cell.Second) == true ? 1
        : prior.Upper?.Zip(reference).All(cell => cell.First <= cell.Second) == true ? -1
        : null;

    private CellPrior Learn(Readings readings, Problem problem, double[] reference)
    {
        UNet network = networks.GetOrAdd(readings.Layout.Shape, shape => new(() => new UNet(shape, weightsOf(shape.Name)))).Value;
        Answer Ask(SurveyLayout layout, double[] data) => new(network, layout, data, problem.Cancellation);

        (SurveyLayout sound, double[] unexplained) = readings.Where(readings.Less(reference), _ => true);
        Answer whole = Ask(sound, unexplained);
        var resampling = new Resampling(whole.Lattice, problem.Mesh, isConfined: false);
        var cells = new CellPrior(resampling.Of(whole.Mean), resampling.Of(whole.Variance), whole.Remanence);
        return !sound.Shape.IsSection && new Tiles(readings, whole, problem.Mesh) is { AreNeeded: true } tiles
            ? tiles.Refine(cells, reference, Ask)
            : cells;
    }
}

/// <summary>An <see cref="Answer"/> on the cells of a mesh.</summary>
internal sealed record CellPrior(double[] Mean, double[] Variance, double Remanence);

/// <summary>A belief, with the logarithm of the odds that the magnetization is turned from the field.</summary>
internal sealed record SurveyBelief(double[] Mean, double[] Deviation, double Remanence) : Belief(Mean, Deviation);
