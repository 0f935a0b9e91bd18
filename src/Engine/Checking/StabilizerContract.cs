using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Asks a stabilizer for penalties on meshes of one, two and three axes, uneven and with cells missing.</summary>
internal static class StabilizerContract
{
    private static readonly Axis Uneven = new(new("x"), [0, 1, 2, 4, 8]), Falling = new(new("z"), [0, -1, -3, -6]);
    private static readonly Mesh[] Meshes =
        [Mesh.Indexed(9), new([Uneven, Falling], Enumerable.Range(1, 11)), new([Uneven, Uneven, Falling], Enumerable.Range(2, 46))];

    public static IEnumerable<Clause> Clauses(Func<IStabilizer> create)
    {
        Mesh[] meshes = [];
        yield return new("finite results", () =>
        {
            // A stabilizer may refuse a kind of mesh, with an InputException.
            meshes = Array.FindAll(Meshes, mesh => Accepts(create(), mesh));
            return meshes.Length == 0
                ? "It refused meshes of one, two and three axes alike."
                : meshes.SelectMany(mesh => new[] { FaultIn(create(), mesh, step: 0), FaultIn(create(), mesh, step: 3) })
                    .FirstOrDefault(fault => fault is not null);
        });
        yield return Determinism.Of(create, [.. meshes.SelectMany(mesh => Enumerable.Range(0, 3).Select(
            Func<IStabilizer, double[]> (step) => stabilizer => Entries(stabilizer.NextPenalty(Context(mesh, step)))))]);
        yield return new("reweighting", () => create() is { Reweights: false } plugin && meshes.Any(mesh =>
            !Entries(plugin.NextPenalty(Context(mesh, 0))).SequenceEqual(Entries(plugin.NextPenalty(Context(mesh, 3)))))
            ? "Its penalty depends on the model or the step, but it would be asked only once. Let Reweights be true."
            : null);
    }

    private static bool Accepts(IStabilizer stabilizer, Mesh mesh)
    {
        try
        {
            stabilizer.NextPenalty(Context(mesh, 0));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The model is zero at first, and later has both zeros and runs of equal values.</summary>
    private static StabilizerContext Context(Mesh mesh, int step)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, mesh.Count).Select(value)];
        return new()
        {
            Mesh = mesh,
            CellWeights = Each(cell => Math.Sqrt(mesh.RelativeVolume(cell)) / (1 + mesh.Position(cell, mesh.Axes.Count - 1))),
            Model = Each(cell => step * ((cell / 2 % 3) - 1)),
            PreviousModel = Each(cell => step / 2 * (cell % 2)),
            Contrast = step,
            Step = step,
        };
    }

    private static double[] Entries(Penalty penalty)
    {
        (int[] starts, int[] cells, double[] weights) = penalty.Rows;
        return [.. penalty.Diagonal, .. weights[..starts[^1]], .. cells[..starts[^1]]];
    }

    private static string? FaultIn(IStabilizer stabilizer, Mesh mesh, int step)
    {
        static double[] Arrays(StabilizerContext context) => [.. context.CellWeights, .. context.Model, .. context.PreviousModel];
        StabilizerContext context = Context(mesh, step);
        Penalty? penalty = stabilizer.NextPenalty(context);
        string? fault = penalty?.Diagonal.Length != mesh.Count ? "the penalty has the wrong size. Return new Penalty(context.Mesh.Count)."
            : !Entries(penalty).All(double.IsFinite) ? "a weight is not finite. Add a small ε before dividing by the model."
            : new PenaltyMatrix(penalty).Diagonal.Max() == 0 ? "the penalty is empty, so α would have no effect."
            : stabilizer.Absolute(context) is { } sizes && (sizes.CellCount != mesh.Count || !sizes.Rows.Values.All(double.IsFinite))
                ? "its absolute penalty has the wrong size, or a weight that is not finite."
            : !Arrays(context).SequenceEqual(Arrays(Context(mesh, step))) ? "it changed the context's arrays. Work on a copy."
            : null;
        return fault is null ? null : $"On a {mesh.Axes.Count}D mesh, with {(step == 0 ? "a model of zeros" : "a later model")}, {fault}";
    }
}
