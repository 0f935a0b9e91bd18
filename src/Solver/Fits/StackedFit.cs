using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The fit of one among several data sets that share a model.</summary>
/// <param name="set">The set.</param>
/// <param name="block">Where its data lie among all.</param>
/// <param name="iterate">The model.</param>
/// <param name="missed">Draws of what the fit misses of all the data.</param>
internal sealed class StackedFit(WeightedProblem set, Range block, Iterate iterate, Lazy<double[][]> missed) : DataFit
{
    /// <summary>Probes are taken until the smallest set has had about so many random signs, or there are so many probes.</summary>
    private const int EnoughSigns = 2000, MostProbes = 16;

    private readonly Lazy<double[]?> regional = new(() => set.Predict(iterate.Model).Regional);

    public override double[] Response => field ??= set.Response(iterate.Model);

    public override double[]? Regional => regional.Value;

    public override double Misfit => Vectors.SquaredNorm(iterate.Last!.Residual.AsSpan(block));

    /// <summary>The set's share of the influence matrix's trace is Hutchinson's estimate (1990).</summary>
    public override double Freedom => set.Forward.Freedom - missed.Value.Average(draw => Vectors.SquaredNorm(draw.AsSpan(block)));

    public override StepResidual Residual =>
        throw new NotSupportedException("A data set has a residual of its own only where it is solved without companions.");

    public static DataFit[] All(SetStack stack, Iterate iterate)
    {
        int probes = Math.Clamp(EnoughSigns / stack.Sets.Min(set => set.Observed.Length), 1, MostProbes);
        var missed = new Lazy<double[][]>(() => Draw(iterate.Last!, probes));
        return [.. stack.Sets.Zip(stack.Blocks, (set, block) => new StackedFit(set, block, iterate, missed))];
    }

    private static double[][] Draw(Step step, int probes)
    {
        DataKernel kernel = step.Kernel();
        var random = new Random(1);
        return [.. Enumerable.Range(0, probes).Select(_ => kernel.Missed(random.NextSigns(step.Residual.Length), step.Alpha.Lambda))];
    }
}
