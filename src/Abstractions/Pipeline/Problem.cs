namespace Chi2Plugins;

/// <summary>All that the stages and the solver are told of one model. It holds no true model, by design.</summary>
public sealed record Problem
{
    /// <summary>The model's cells.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>What predicts the data.</summary>
    public required ForwardModel Forward { get; init; }

    /// <summary>The data.</summary>
    public required Observations Data { get; init; }

    /// <summary>What is known of their errors.</summary>
    public DataErrors Errors { get; init; } = new();

    /// <summary>What is known of the model.</summary>
    public required Prior Prior { get; init; }

    /// <summary>How it is solved.</summary>
    public required Method Method { get; init; }

    /// <summary>What the results call it.</summary>
    public Labels Labels { get; init; } = new();

    /// <summary>
    /// Further data sets that the same model must explain, each as the problem that it would be alone. This one's method, stabilizer and
    /// reference serve them all.
    /// </summary>
    public IReadOnlyList<Problem> Companions { get; init; } = [];

    /// <summary>Where the pass starts and stops.</summary>
    public Course Course { get; init; } = new();

    /// <summary>What a stage wants the pass for, in a few words for the results, such as "both signs".</summary>
    public string? Purpose { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The same with a change made to each data set, which is told its place: 0 for this one, and then the companions.</summary>
    public Problem WithEachSet(Func<Problem, int, Problem> change) =>
        change(this, 0) with { Companions = [.. Companions.Select((set, k) => change(set, k + 1))] };

    /// <summary>The same under the errors and the trend that a fit of these data sets had.</summary>
    public Problem WithErrorsOf(Fit fit) => WithEachSet((set, k) =>
    {
        Problem fitted = k == 0 ? fit.Problem : fit.Problem.Companions[k - 1];
        return set with { Errors = fitted.Errors, Data = set.Data with { Trend = fitted.Data.Trend } };
    });
}

/// <summary>Where a pass starts and stops. By default it goes from the start until the model has settled.</summary>
public sealed record Course
{
    /// <summary>A fit to go on from, under this problem's errors, stabilizer and bounds.</summary>
    public Fit? Resumes { get; init; }

    /// <summary>A fit of one step, which is to be taken again at the same α but within this problem's bounds.</summary>
    public Fit? Retakes { get; init; }

    /// <summary>Asked after each step whether the pass is to stop there. See <see cref="Fit.WasStopped"/>.</summary>
    public Predicate<Fit>? StopsWhen { get; init; }

    /// <summary>The fit that is retaken or resumed. A stage that is given one keeps to what it decided there.</summary>
    public Fit? Earlier => Retakes ?? Resumes;
}

/// <summary>The map from a model to its data.</summary>
/// <param name="Operator">G; if the map is nonlinear, its Jacobian at the start.</param>
public sealed record ForwardModel(ILinearOperator Operator)
{
    /// <summary>If set, it takes the place of <see cref="Operator"/>.</summary>
    public INonlinearOperator? Nonlinear { get; init; }

    /// <summary>Where the steps of a nonlinear problem start; null for the reference model.</summary>
    public double[]? Start { get; init; }
}

/// <summary>The names that go with a problem.</summary>
public sealed record Labels
{
    /// <summary>The name of the data among other data sets; null if they are alone.</summary>
    public string? Name { get; init; }

    /// <summary>What the model describes.</summary>
    public Quantity Model { get; init; } = new("Model");

    /// <summary>See <see cref="ProblemDefinition.Facts"/>.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts { get; init; } = [];
}
