namespace Chi2Plugins;

/// <summary>A finished inversion, as an <see cref="IInterpreter"/> sees it.</summary>
public sealed class InterpretationContext
{
    /// <summary>The problem as it was inverted, with any synthetic noise.</summary>
    public required ProblemDefinition Problem { get; init; }

    /// <summary>What the user said of the model.</summary>
    public required ModelPrior Prior { get; init; }

    /// <summary>The model, and how it fits the data.</summary>
    public required ModelFit Fit { get; init; }

    /// <summary>What <see cref="IInterpreter.Screen"/> found, at its worst over all interpreters; null if none had an opinion.</summary>
    public double[]? Suspicions { get; init; }

    /// <summary>Where several properties were found on the mesh, all of them, this problem's included; otherwise none.</summary>
    public IReadOnlyList<ModelProperty> Properties { get; init; } = [];

    /// <summary>Whether the user asked how sure the result is, and so will wait for further solves.</summary>
    public bool WantsAppraisal { get; init; }

    /// <summary>Says that the user has interrupted the run. Return what is known so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Inverts the same data again with something changed. It gives null once the run has been interrupted.</summary>
    public Func<Variation, ModelFit?> SolveAgain { get; init; } = _ => null;

    /// <summary>
    /// Works out each cell's standard deviation with the last penalty read as a prior, which covers the smoothing as well as the noise.
    /// It gives null once the run has been interrupted.
    /// </summary>
    public Func<double[]?> PosteriorDeviation { get; init; } = () => null;
}

/// <summary>One of the properties that a joint inversion found.</summary>
/// <param name="Name">Its column of model.csv, such as density.</param>
/// <param name="Quantity">What it is.</param>
/// <param name="Model">Its value in each cell.</param>
public sealed record ModelProperty(string Name, Quantity Quantity, double[] Model);

/// <summary>
/// What to change for another solve. The data stay, and so do any errors and any sign that the first solve settled on.
/// </summary>
public sealed class Variation
{
    /// <summary>Configuration keys with other values, such as <c>["Estimator:Alpha"] = "10"</c>.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>The problem with another operator, start or weights, made by <c>with</c>; null for what the settings give.</summary>
    public ProblemDefinition? Problem { get; init; }

    /// <summary>A positive factor on each cell's rows of L, which moves the model to where the factors are small.</summary>
    public double[]? PenaltyFactors { get; init; }

    /// <summary>A factor on <see cref="StabilizerContext.Contrast"/>, where that is not known.</summary>
    public double ContrastFactor { get; init; } = 1;
}
