using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Loads a problem and tries its operator on random vectors.</summary>
/// <param name="entry">The plugin.</param>
/// <param name="create">Makes an instance with its options bound.</param>
/// <param name="hasOptions">Whether the user gave options. If not, a problem may well refuse to load.</param>
internal sealed class ProblemContract(PluginEntry entry, Func<IProblem> create, bool hasOptions)
{
    /// <summary>Leaves room for entries held in single precision.</summary>
    private const double Tolerance = 1e-6;

    private static readonly TimeSpan Prompt = TimeSpan.FromSeconds(0.5);
    private ProblemDefinition loaded = null!;

    /// <summary>The operator of the data set in hand.</summary>
    private ILinearOperator g = null!;

    /// <summary>A random model and random data for that operator.</summary>
    private double[] x = [], y = [];

    public IEnumerable<Clause> Clauses()
    {
        yield return new("cancellation", Cancellation);
        yield return new("definition", Definition);
        foreach ((int index, ProblemDefinition set) in loaded.JoinedWith.Prepend(loaded).Index())
        {
            foreach (Clause clause in ClausesOf(set, index))
            {
                yield return index == 0 ? clause : clause with { Name = Invariant($"{clause.Name} of data set {index + 1}") };
            }
        }
    }

    private IEnumerable<Clause> ClausesOf(ProblemDefinition set, int index)
    {
        var random = new Random(1);
        double[] Random(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        g = set.Operator;
        x = Random(g.Columns);
        y = Random(g.Rows);
        yield return new("finite results", FiniteResults);
        yield return new("linearity", Linearity);
        yield return new("adjoint identity", Adjoint);
        yield return new("columns", Columns);
        if (set.Nonlinear is not null)
        {
            yield return new("Taylor test", () => TaylorTest.FaultIn(set));
        }

        ProblemDefinition LoadAgain() => index == 0 ? create().Load(default) : create().Load(default).JoinedWith[index - 1];
        yield return Determinism.Of(LoadAgain, [
            problem => [.. problem.Data, .. Apply(problem.Operator, x), .. problem.Nonlinear?.Response(problem.StartingModel ?? x) ?? []],
            problem => Apply(problem.Operator, Vectors.Scaled(x, -2)),
            problem => ApplyTransposed(problem.Operator, y),
            problem => ApplyTransposed(problem.Operator, Vectors.Scaled(y, -2))]);
    }

    private static double[] Apply(ILinearOperator forward, double[] model)
    {
        double[] data = new double[forward.Rows];
        forward.Apply(model, data);
        return data;
    }

    private static double[] ApplyTransposed(ILinearOperator forward, double[] data)
    {
        double[] model = new double[forward.Columns];
        forward.ApplyTransposed(data, model);
        return model;
    }

    private static bool Agree(double[] a, double[] b) => Vectors.Norm(Vectors.Difference(a, b)) <= Tolerance * Vectors.Norm(b);

    private static string? FaultInProduct(Action<double[], double[]> product, double[] input, int size, string name)
    {
        double[] given = [.. input];
        double[] clean = new double[size];
        double[] dirty = [.. Enumerable.Repeat(double.NaN, size)];
        product(given, clean);
        product(given, dirty);
        if (!given.SequenceEqual(input))
        {
            return $"{name} changed its input. Work on a copy.";
        }

        if (!clean.All(double.IsFinite))
        {
            return $"{name} gave values that are not finite. Look for a division by a zero distance.";
        }

        if (clean.All(value => value == 0))
        {
            return $"{name} gave only zeros.";
        }

        return dirty.Any(double.IsNaN) ? $"{name} must overwrite all of its output, and not add to it. Clear it first." : null;
    }

    /// <summary>A first load may be slow only for want of compiled code, so a slow one gets two more chances.</summary>
    private string? Cancellation()
    {
        for (int attempt = 0; attempt < 3; attempt++)
        {
            if (StopsWhenCancelled())
            {
                return null;
            }
        }

        return Invariant($"Load went on for over {Prompt.TotalSeconds} s after it was cancelled. ")
            + "Call cancellation.ThrowIfCancellationRequested() in long loops.";
    }

    /// <summary>The load is cancelled once it is under way, since a plugin that looks only at the start has not done enough.</summary>
    private bool StopsWhenCancelled()
    {
        IProblem problem = Tolerate(create);
        using var stop = new CancellationTokenSource();
        using var started = new ManualResetEventSlim();
        CancellationToken token = stop.Token;
        Task load = Task.Factory.StartNew(
            () =>
            {
                started.Set();
                problem.Load(token);
            },
            default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        started.Wait();
        Task.WaitAny([load], Prompt / 5);
        stop.Cancel();
        return Task.WaitAny([load], Prompt) >= 0;
    }

    private string? Definition()
    {
        loaded = Tolerate(() => create().Load(default));
        ProblemRules.Check(loaded, entry.Title);
        return null;
    }

    private T Tolerate<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException error) when (!hasOptions)
        {
            throw new UncheckableException($"{error.Message} Give its options with --set Problem:Key=Value, so that it can be checked.");
        }
    }

    private string? FiniteResults() =>
        FaultInProduct(g.Apply, x, g.Rows, nameof(g.Apply)) ?? FaultInProduct(g.ApplyTransposed, y, g.Columns, nameof(g.ApplyTransposed));

    private string? Linearity()
    {
        double[] other = [.. x.Select((_, cell) => x[^(cell + 1)] + 0.25)];
        double[] productOfSum = Apply(g, Vectors.Sum(x, -3, other));
        double[] sumOfProducts = Vectors.Sum(Apply(g, x), -3, Apply(g, other));
        return Agree(productOfSum, sumOfProducts)
            ? null
            : "G(x − 3y) is not Gx − 3Gy. The operator must be linear; subtract any constant part from the data.";
    }

    /// <summary>The dot-product test.</summary>
    private string? Adjoint()
    {
        double[] data = Apply(g, x);
        double[] model = ApplyTransposed(g, y);
        double left = Vectors.Dot(data, y);
        double right = Vectors.Dot(x, model);
        return Math.Abs(left - right) <= Tolerance * Vectors.Norm(data) * Vectors.Norm(y)
            ? null
            : Invariant($"⟨Gx, y⟩ = {left:G6}, but ⟨x, Gᵀy⟩ = {right:G6}. ApplyTransposed must be the exact transpose of Apply.");
    }

    private string? Columns()
    {
        int[] cells = [.. new[] { 0, g.Columns / 3, g.Columns - 1 }.Distinct()];
        double[] some = new double[g.Columns];
        double[] all = ApplyTransposed(g, y);
        double[] column = new double[g.Rows];
        g.ApplyTransposed(y, some, cells);
        foreach (int cell in cells)
        {
            Array.Fill(column, double.NaN);
            g.CopyColumn(cell, column);
            double[] unit = new double[g.Columns];
            unit[cell] = 1;
            if (!Agree(column, Apply(g, unit)))
            {
                return Invariant($"CopyColumn({cell}) is not what Apply gives for that cell alone.");
            }
        }

        return cells.All(cell => Math.Abs(some[cell] - all[cell]) <= Tolerance * Vectors.Norm(all))
            ? null
            : "ApplyTransposed for some cells differs from the one for all.";
    }
}
