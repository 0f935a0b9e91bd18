namespace Chi2Plugins;

/// <summary>A loaded problem. The host shares it between runs and never changes its arrays.</summary>
public sealed record ProblemDefinition
{
    /// <summary>
    /// The forward operator, with one column for each cell of <see cref="Mesh"/>; if nonlinear, the Jacobian at the start.
    /// </summary>
    public required ILinearOperator Operator { get; init; }

    /// <summary>The response and the Jacobian of a nonlinear problem; null for a linear one.</summary>
    public INonlinearOperator? Nonlinear { get; init; }

    /// <summary>Where the steps of a nonlinear problem start; null for the reference model.</summary>
    public double[]? StartingModel { get; init; }

    /// <summary>The least value that each cell can have, whatever the user's bounds; null for none.</summary>
    public double[]? Lower { get; init; }

    /// <summary>The greatest.</summary>
    public double[]? Upper { get; init; }

    /// <summary>The bounds on every cell unless the user gives some, such as (0, ∞) for a spectrum.</summary>
    public (double Lower, double Upper)? DefaultBounds { get; init; }

    /// <summary>How far bodies are known to differ from the reference. Unless the user gives bounds, cells lie between the two.</summary>
    public double? Contrast { get; init; }

    /// <summary>Keys of the <c>Stabilizer</c> section, such as Name and Order, that hold unless the user sets them.</summary>
    public IReadOnlyDictionary<string, string>? DefaultStabilizer { get; init; }

    /// <summary>
    /// The names of the stages to run unless the user gives others, outermost first. Null leaves them to the recipe, which goes by
    /// <see cref="ErrorTerms"/> and <see cref="ExpectsCompactBodies"/>.
    /// </summary>
    public IReadOnlyList<string>? Pipeline { get; init; }

    /// <summary>Those of them without which the problem's options would be ignored. A pipeline that lacks one is refused.</summary>
    public IReadOnlyList<string> RequiredStages { get; init; } = [];

    /// <summary>The geometry of the model.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>The data: observed, or free of noise where <see cref="Synthetic"/> is set.</summary>
    public required double[] Data { get; init; }

    /// <summary>The standard deviation of each datum; null when unknown or when <see cref="Covariance"/> is given.</summary>
    public double[]? Sigma { get; init; }

    /// <summary>The full covariance of the data errors, where they are correlated.</summary>
    public double[,]? Covariance { get; init; }

    /// <summary>What the errors may hold besides white noise. <see cref="Sigma"/> is then that of the white part.</summary>
    public IReadOnlyList<ErrorTerm> ErrorTerms { get; init; } = [];

    /// <summary>A positive weight on each cell's penalty, such as depth weighting; null for none.</summary>
    public double[]? CellWeights { get; init; }

    /// <summary>The true model, if known. It only scores results: no solver or other plugin sees it.</summary>
    public double[]? Truth { get; init; }

    /// <summary>Set when the data are exact, so that the host adds seeded noise.</summary>
    public SyntheticSurvey? Synthetic { get; init; }

    /// <summary>
    /// Where the data were measured: one array for each axis of the mesh, in its unit, and perhaps one more of elevations. Null when they
    /// have no place.
    /// </summary>
    public double[][]? Stations { get; init; }

    /// <summary>
    /// The data's own axes, with a cell for each datum of one component: one axis for a series, or two for an image. Use it where the
    /// data do not lie in the model's space, or fill it; <see cref="Stations"/> are for surveys.
    /// </summary>
    public Mesh? DataMesh { get; init; }

    /// <summary>
    /// The names of the quantities that were measured at every station, such as components of a tensor; empty if there is just one, with
    /// no name. <see cref="Data"/> and <see cref="Stations"/> then hold all the stations once for each, in turn.
    /// </summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    /// <summary>
    /// Roughly, a level in the data that no model explains, such as the Earth's main field. Unless the user gives a regional field, the
    /// host takes it out and fits what is left of it.
    /// </summary>
    public double? Level { get; init; }

    /// <summary>What to call each datum in a message, such as "station 1104"; null to call them by their number.</summary>
    public IReadOnlyList<string>? DataNames { get; init; }

    /// <summary>
    /// What was read and what was assumed, as short titles with plain text, such as the inducing field. They are shown before the solve,
    /// and stand in the report and the results.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts { get; init; } = [];

    /// <summary>
    /// The problem's own checks and output files. Left null, an interpreter gives it those of a gravity or magnetic survey, as far as
    /// its units, mesh and stations look like one.
    /// </summary>
    public IDomainKnowledge? DomainKnowledge { get; init; }

    /// <summary>Whether models are compact bodies in a quiet background. The default recipe then focuses, and otherwise smooths.</summary>
    public bool ExpectsCompactBodies { get; init; }

    /// <summary>What the data measure.</summary>
    public Quantity DataQuantity { get; init; } = new("Data");

    /// <summary>What the model describes.</summary>
    public Quantity ModelQuantity { get; init; } = new("Model");

    /// <summary>
    /// Doubts about the input, in plain words. The host adds the messages of the findings that loading raised. A problem does better to
    /// call <see cref="Finding.Raise"/>, since what it puts here is shown later and has no code of its own.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What to call these data among other data sets: a letter, then letters, digits, '-' or '_'. Null for a number.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// Further data sets to invert with this one, each a whole problem on the same mesh. Those with one <see cref="ModelQuantity"/> share
    /// a model. Each other quantity is a further property, with bounds of its own, and the properties tend to share their edges.
    /// </summary>
    public IReadOnlyList<ProblemDefinition> JoinedWith { get; init; } = [];

    /// <summary>Whether the data are readings of a field that varies smoothly from one station to the next.</summary>
    public bool SamplesField => Places is [{ Length: > 1 }, _, ..] && (ExpectsCompactBodies || DomainKnowledge is IFieldKnowledge);

    /// <summary>Where the data of each component lie; all of them if there are no components.</summary>
    internal Range[] Blocks
    {
        get
        {
            int count = Math.Max(1, Components.Count), length = Data.Length / count;
            return [.. Enumerable.Range(0, count).Select(block => (block * length)..((block + 1) * length))];
        }
    }

    /// <summary>Where the stations stand in the file that they came from, for predicted.csv.</summary>
    public DataOrigin? Origin { get; init; }

    /// <summary>The readings and their corrections, where the problem made <see cref="Data"/> from those, for predicted.csv.</summary>
    public IReadOnlyList<ResultColumn> Reductions { get; init; } = [];

    /// <summary>The stations, each once.</summary>
    internal double[][]? Places => Components.Count > 1 ? Stations?.Select(axis => axis[Blocks[0]]).ToArray() : Stations;

    /// <summary>What loading raised, which the host keeps for every run that shares the problem.</summary>
    internal IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>For each datum, that of the same component at the nearest station; null unless there are two stations or more.</summary>
    public int[]? FindNeighbours()
    {
        if (Places is not [{ Length: > 1 }, ..] places)
        {
            return null;
        }

        int[] nearest = Numerics.NearestPoints.OfEach(places);
        return [.. Blocks.SelectMany(_ => nearest, (block, station) => block.Start.Value + station)];
    }
}

/// <summary>
/// The survey that synthetic data were sampled from. Noise is drawn for all of it, so that every sampling sees the same noise.
/// </summary>
/// <param name="FullData">The exact data before sampling.</param>
/// <param name="Kept">The index in <paramref name="FullData"/> of each datum; null when all are kept.</param>
public sealed record SyntheticSurvey(double[] FullData, int[]? Kept = null);

/// <summary>A physical quantity, for labels.</summary>
/// <param name="Name">Such as "Density contrast".</param>
/// <param name="Unit">Such as "g/cc"; empty for none.</param>
public sealed record Quantity(string Name, string Unit = "")
{
    /// <summary>The name, with the unit in brackets.</summary>
    public override string ToString() => Unit.Length == 0 ? Name : $"{Name} ({Unit})";
}
