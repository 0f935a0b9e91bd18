namespace Chi2Plugins.Solver;

/// <summary>What the solver found.</summary>
public sealed class Solution
{
    internal Solution()
    {
    }

    /// <summary>The model of another solution, without its data.</summary>
    internal Solution(Solution whole)
    {
        Model = whole.Model;
        Appraisal = whole.Appraisal;
        History = whole.History;
        Converged = whole.Converged;
        PathStep = whole.PathStep;
        PosteriorDeviation = whole.PosteriorDeviation;
        Curve = whole.Curve;
        Spectrum = whole.Spectrum;
        FirstSpectrum = whole.FirstSpectrum;
    }

    /// <summary>One value for each cell of the mesh.</summary>
    public double[] Model { get; internal init; } = [];

    /// <summary>The data that the model predicts, with any regional field and any other terms of the errors added.</summary>
    public double[] Predicted => Prediction.Value.Total;

    /// <summary>The regional field at each datum, which the model is not asked to explain, if one was asked for or found.</summary>
    public double[]? Regional => Prediction.Value.Regional;

    /// <summary>What each of the other terms of the errors holds of the data, for those that the data need.</summary>
    public IReadOnlyList<ResultColumn> Parts => Prediction.Value.Parts;

    /// <summary>
    /// The weights that were chosen besides α, by name: the size of each term of the errors in the data's unit, which is 0 if the
    /// data do not need it, and the weights of a sum of stabilizers.
    /// </summary>
    public IReadOnlyDictionary<string, double> Weights { get; internal init; } = new Dictionary<string, double>();

    /// <summary>How far each cell can be trusted, if that was asked for.</summary>
    public Appraisal? Appraisal { get; internal init; }

    /// <summary>Observed less predicted, weighted by the errors; in the data's unit where those are neither given nor inferred.</summary>
    public double[] WeightedResiduals { get; internal init; } = [];

    /// <summary>Every step, in order; there is at least one.</summary>
    public IReadOnlyList<SolverStep> History { get; internal init; } = [];

    /// <summary>Whether the stopping rule was met before the limit on steps, and the last step reached its minimum.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The noise level that was inferred and used, where the data came without one.</summary>
    public double? InferredSigma { get; internal init; }

    /// <summary>Reasons to doubt the model, in plain words.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.Message)];

    /// <summary>The last step's α.</summary>
    public double Alpha => History[^1].Alpha;

    /// <summary>χ²/m, which is near 1 when the data are fitted to their noise.</summary>
    public double MisfitPerDatum => MisfitOfSet ?? History[^1].MisfitPerDatum;

    /// <summary>The number of the solution that was taken, if the solver has a path of its own: a rank, or a count of steps.</summary>
    public int? PathStep { get; internal init; }

    /// <summary>That of its own data, where other data sets share the model and its history.</summary>
    internal double? MisfitOfSet { get; init; }

    /// <summary>What the solver and the plugins that it called found doubtful.</summary>
    internal IReadOnlyList<Finding> Findings { get; init; } = [];

    internal bool HasSignal => !Findings.Any(finding => finding.Code == "no-signal");

    /// <summary>Each cell's standard deviation with the penalty read as a prior. It takes many solves.</summary>
    internal Lazy<double[]> PosteriorDeviation { get; init; } = new(() => []);

    /// <summary>Left until it is wanted, which in a study it seldom is.</summary>
    internal Lazy<Prediction> Prediction { get; init; } = new(() => new([], null, []));

    /// <summary>The errors, if they were found with the model.</summary>
    internal ErrorModel? Errors { get; init; }

    /// <summary>The function that the estimator examined in the last step, if it gave one.</summary>
    internal EstimatorCurve? Curve { get; init; }

    /// <summary>The last step's spectrum, whose range the curve spans.</summary>
    internal Spectrum Spectrum { get; init; } = new([1], [0]);

    /// <summary>The first step's spectrum, which no focusing and no bound has shaped.</summary>
    internal Spectrum? FirstSpectrum { get; init; }

    /// <summary>Concludes a pass, which raises the findings about its fit. Of several data sets, this is the first one's.</summary>
    public static Solution Of(Fit fit) => Conclusion.Draw((PassFit)fit)[0];

    internal double RmsResidual(double[] observed) =>
        Numerics.Vectors.Norm(Numerics.Vectors.Difference(observed, Predicted)) / Math.Sqrt(observed.Length);
}

/// <summary>One step of the solver.</summary>
/// <param name="Iteration">Counted from 1.</param>
/// <param name="Alpha">The step's α.</param>
/// <param name="Status">How that α came about.</param>
/// <param name="Evaluations">How often the estimator evaluated its function.</param>
/// <param name="MisfitPerDatum">χ²/m after the step.</param>
/// <param name="Penalty">The step's ‖L(m − m₀)‖², without α².</param>
/// <param name="Change">The length of the step over that of the model after it.</param>
public sealed record SolverStep(
    int Iteration, double Alpha, EstimateStatus Status, int Evaluations, double MisfitPerDatum, double Penalty, double Change);
