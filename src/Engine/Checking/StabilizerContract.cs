using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Asks a stabilizer for penalties on meshes of one, two and three axes, uneven and with cells missing.</summary>
internal static class StabilizerContract
{
    private static readonly Axis Uneven = new(new("x"), [0, 1, 2, 4, 8]);
    private static readonly Axis Falling = new(new("z"), [0, -1, -3, -6]);
    private static readonly Mesh[] Meshes =
        [Mesh.Indexed(9), new([Uneven, Falling], Enumerable.Range(1, 11)), new([Uneven, Uneven, Falling], Enumerable.Range(2, 46))];

    public static IEnumerable<Clause> Clauses(Func<IStabilizer> create)
    {
        Mesh[] meshes = [];
        yield return new("finite results", () =>
        {
            // A stabilizer may refuse a kind of mesh, with an InputException.
            meshes = Array.FindAll(Meshes, mesh => Accepts(create(), mesh));
            if (meshes.Length == 0)
            {
                throw new UncheckableException(
                    "It refused meshes of one, two and three axes alike. Check it in an inversion that it serves.");
            }

            return meshes.Select(mesh => FaultAt(create(), mesh, step: 0) ?? FaultAt(create(), mesh, step: 3))
                .FirstOrDefault(fault => fault is not null);
        });
        yield return Determinism.Of(create, [.. from mesh in meshes from step in Enumerable.Range(0, 3) select Trial(mesh, step)]);
        yield return new("reweighting", () => FaultInReweighting(create(), meshes));
    }

    private static Func<IStabilizer, double[]> Trial(Mesh mesh, int step) =>
        stabilizer => Entries(stabilizer.NextPenalty(Context(mesh, step)));

    private static string? FaultInReweighting(IStabilizer stabilizer, Mesh[] meshes)
    {
        bool Changes(Mesh mesh) => !Trial(mesh, step: 0)(stabilizer).SequenceEqual(Trial(mesh, step: 3)(stabilizer));
        return !stabilizer.Reweights && meshes.Any(Changes)
            ? "Its penalty depends on the model or the step, but it would be asked only once. Let Reweights be true."
            : null;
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

    private static string? FaultAt(IStabilizer stabilizer, Mesh mesh, int step)
    {
        string? fault = FaultInPenalty(stabilizer, mesh, step);
        string model = step == 0 ? "a model of zeros" : "a later model";
        return fault is null ? null : $"On a {mesh.Axes.Count}D mesh, with {model}, {fault}";
    }

    private static string? FaultInPenalty(IStabilizer stabilizer, Mesh mesh, int step)
    {
        StabilizerContext context = Context(mesh, step);
        Penalty? penalty = stabilizer.NextPenalty(context);
        if (penalty?.Diagonal.Length != mesh.Count)
        {
            return "the penalty has the wrong size. Return new Penalty(context.Mesh.Count).";
        }

        if (!Entries(penalty).All(double.IsFinite))
        {
            return "a weight is not finite. Add a small ε before dividing by the model.";
        }

        if (new PenaltyMatrix(penalty).Diagonal.Max() == 0)
        {
            return "the penalty is empty, so α would have no effect.";
        }

        AbsolutePenalty? absolute = stabilizer.Absolute(context);
        if (absolute is not null && (absolute.CellCount != mesh.Count || !absolute.Rows.Values.All(double.IsFinite)))
        {
            return "its absolute penalty has the wrong size, or a weight that is not finite.";
        }

        bool isUntouched = ArraysOf(context).SequenceEqual(ArraysOf(Context(mesh, step)));
        return isUntouched ? null : "it changed the context's arrays. Work on a copy.";
    }

    private static double[] ArraysOf(StabilizerContext context) => [.. context.CellWeights, .. context.Model, .. context.PreviousModel];
}
