namespace Chi2Plugins.Solver;

/// <summary>Another stabilizer's penalty with a further factor on each cell, which moves a model to where the factors are small.</summary>
/// <param name="stabilizer">The stabilizer.</param>
/// <param name="factors">The factors on L; null for none.</param>
/// <param name="contrast">A factor on the expected contrast, where no bound gives it.</param>
internal sealed class Tilted(IStabilizer stabilizer, double[]? factors, double contrast) : IStabilizer
{
    public bool Reweights => stabilizer.Reweights;

    public Penalty NextPenalty(StabilizerContext context)
    {
        Penalty penalty =
            stabilizer.NextPenalty(context.IsContrastKnown ? context : context with { Contrast = contrast * context.Contrast });
        var tilted = new Penalty(context.Mesh.Count) { IsProvisional = penalty.IsProvisional };
        tilted.Add(penalty, cell => factors?[cell] ?? 1);
        return tilted;
    }

    /// <summary>A term's cost grows by the square of its factor, as under reweighting.</summary>
    public AbsolutePenalty? Absolute(StabilizerContext context)
    {
        AbsolutePenalty? penalty = stabilizer.Absolute(context);
        penalty?.Scale((rows, row) =>
            Math.Pow(rows.Columns[rows.Starts[row]..rows.Starts[row + 1]].Average(cell => factors?[cell]) ?? 1, 2));
        return penalty;
    }
}
