using Chi2Plugins.Numerics;
using static Chi2Plugins.Geophysics.SurveyLattice;

namespace Chi2Plugins.Geophysics;

/// <summary>What simulated geology says of a survey's cells, less the reference model.</summary>
/// <param name="Mean">Each cell's mean.</param>
/// <param name="Deviation">Each cell's standard deviation.</param>
/// <param name="Resolution">The length in metres under which it says nothing.</param>
public sealed record CellPrior(double[] Mean, double[] Deviation, double Resolution);

/// <summary>
/// Gives the mean and the spread of the model under a gravity or magnetic map, by a network that has seen simulated ones.
/// </summary>
/// <param name="weights">The network's weights, which are read at once.</param>
public sealed class LearnedPrior(Stream weights)
{
    /// <summary>No survey that it was shown had stations in fewer of its lattice's columns.</summary>
    private const int FewestColumns = 100;

    private readonly UNet network = new(weights);

    /// <summary>Whether a problem is one map of gravity or of a magnetic field in one direction, as this library builds them.</summary>
    public static bool Serves(Problem problem) => problem.Companions.Count == 0 && MapOf(problem) is { Kernel: var kernel }
        && (kernel == PrismKernel.Gravity || kernel is MagneticKernel { IsShiftInvariant: true });

    /// <summary>The prior of a problem that it <see cref="Serves"/>.</summary>
    /// <exception cref="InputException">The stations are too few, or lie along a line.</exception>
    public CellPrior Of(Problem problem)
    {
        (Site site, PrismKernel kernel, int[]? lines) = MapOf(problem)!;
        var view = new SurveyView(kernel, site.Stations, lines, site.GroundAt, problem.Cancellation);
        if (view.Means.Columns.Length < FewestColumns)
        {
            throw new InputException(
                $"The learned prior needs stations in {FewestColumns} of the {Side} × {Side} squares that cover the survey, "
                + $"and these lie in {view.Means.Columns.Length}. Choose another stabilizer.");
        }

        (DenseFloats shown, double scale) = view.Show([view.Means.Of(Unexplained(problem))]).Single();
        DenseFloats answer = network.Answer(shown);

        // The network was not asked about cells that reach above the ground. They take the spread of the rock under them.
        SurveyLattice lattice = view.Lattice;
        int Top(int column) => lattice.AirLayers[CellOf(column)];
        double[] zeros = kernel is MagneticKernel ? WeakestRock(answer, view) : new double[Layers];
        double Mean(int column, int layer) => layer < Top(column) ? 0 : scale * (answer[layer][column] - zeros[layer]);
        double Deviation(int column, int layer) => scale * Math.Exp(answer[Layers + Math.Max(layer, Top(column))][column]);
        return new CellPrior(lattice.Resampled(Mean, problem.Mesh), lattice.Resampled(Deviation, problem.Mesh), lattice.Cell);
    }

    /// <summary>
    /// No survey sees a level layer, and the network gives the commonest rock of each zero. Susceptibility is never negative, so there it
    /// is the weakest that must have it. A layer that the ground cuts would be seen, and keeps its values.
    /// </summary>
    private static double[] WeakestRock(DenseFloats means, SurveyView view)
    {
        const double LeastShare = 0.1;
        int firstWhole = view.Lattice.AirLayers.Max();
        double Weakest(int layer) =>
            OrderStatistics.Quantile(view.Means.Columns.Select(column => (double)means[layer][column]), LeastShare);
        return [.. Enumerable.Range(0, Layers).Select(layer => layer < firstWhole ? 0 : Math.Min(0, Weakest(layer)))];
    }

    private static MapSurvey? MapOf(Problem problem) => (problem.Forward.Operator as DeferredOperator)?.Map;

    private static double[] Unexplained(Problem problem)
    {
        var explained = new double[problem.Data.Values.Length];
        if (problem.Prior.Reference is double[] reference && reference.AsSpan().ContainsAnyExcept(0.0))
        {
            problem.Forward.Operator.Apply(reference, explained);
        }

        return Vectors.Difference(problem.Data.Values, explained);
    }
}

/// <summary>What it takes to compute a map's response on other cells than the problem's own.</summary>
/// <param name="Site">The stations and the ground.</param>
/// <param name="Kernel">The response of a cell.</param>
/// <param name="Lines">The flight line of each station; null if there are none.</param>
internal sealed record MapSurvey(Site Site, PrismKernel Kernel, int[]? Lines);
