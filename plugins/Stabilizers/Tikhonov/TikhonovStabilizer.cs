namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes the model's size, slope or curvature. On an even mesh with no weights, L holds plain differences.</summary>
[Stabilizer("tikhonov", "Smooth models: penalizes the size, slope or curvature.")]
internal sealed class TikhonovStabilizer : IStabilizer, IConfigurable<TikhonovOptions>
{
    public TikhonovOptions Options { get; } = new();

    public bool Reweights => false;

    public Penalty NextPenalty(StabilizerContext context)
    {
        if (Options.Penalty is FileInfo file)
        {
            return Options is { Order: 0, Stacked: false }
                ? PenaltyFile.Read(file, context, Options.Smallness)
                : throw new InputException("--penalty gives the whole of L, so it excludes --order and Stabilizer:Stacked. Keep one.");
        }

        context = Options.Stacked ? context with { Mesh = Mesh.Indexed(context.Mesh.Count) } : context;
        Mesh mesh = context.Mesh;
        var penalty = new Penalty(mesh.Count);
        double unit = mesh.Axes.Min(axis => Enumerable.Range(0, axis.Count).Min(axis.Width));
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            penalty.Add(cell, context.CellWeights[cell] * (Options.Order == 0 ? 1 : Math.Sqrt(Options.Smallness)));
            for (int axis = 0; Options.Order > 0 && axis < mesh.Axes.Count; axis++)
            {
                AddDifference(penalty, context, cell, axis, unit);
            }
        }

        return penalty;
    }

    /// <summary>Adds the divided difference that starts at a cell, with lengths counted in the mesh's smallest width.</summary>
    private void AddDifference(Penalty penalty, StabilizerContext context, int cell, int axis, double unit)
    {
        Mesh mesh = context.Mesh;
        double Distance(int a, int b) => (mesh.Width(a, axis) + mesh.Width(b, axis)) / (2 * unit);
        int second = mesh.Neighbour(cell, axis), third = mesh.Neighbour(cell, axis, 2);
        if (Options.Order == 1 && second >= 0)
        {
            double weight = Math.Sqrt(context.CellWeights[cell] * context.CellWeights[second]) / Distance(cell, second);
            penalty.Add([cell, second], [-weight, weight]);
        }
        else if (Options.Order == 2 && second >= 0 && third >= 0)
        {
            double before = Distance(cell, second), after = Distance(second, third);
            double weight = 2 * context.CellWeights[second] / (before + after);
            penalty.Add([cell, second, third], [weight / before, -(weight / before) - (weight / after), weight / after]);
        }
    }
}

internal sealed class TikhonovOptions
{
    [Description("The order of the derivative: 0, 1 or 2.")]
    [Range(0, 2)]
    public int Order { get; set; }

    [Description("With order 1 or 2, or with Penalty, the weight of a further penalty on the model's size.")]
    [Range(0, 1e6)]
    public double Smallness { get; set; }

    [Description("Take differences along the model vector, as the paper does, and not along each axis of the mesh.")]
    public bool Stacked { get; set; }

    [Description("Your own matrix L, with a column for each cell and any number of rows. It takes the place of Order and of cell weights.")]
    [Flag("--penalty", "FILE", Family = "Your own matrix", Help = "The matrix L of the penalty ‖Lm‖².")]
    public FileInfo? Penalty { get; set; }
}
