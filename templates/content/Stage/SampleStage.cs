using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Solves once, widens the errors of the readings that the model misses by far, and solves again.</summary>
[Stage("sample-name", "Solves again with wider errors for the readings that cannot be fitted.")]
internal sealed class SampleStage : IStage, IConfigurable<SampleStageOptions>
{
    public SampleStageOptions Options { get; } = new();

    public bool AppliesTo(Problem problem) => problem.Errors.Sigma is not null && problem.Companions.Count == 0;

    public Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        Fit first = next(problem);
        DataFit fit = first.DataSets[0];
        double Miss(int i) => Math.Abs(problem.Data.Values[i] - fit.Response[i] - (fit.Regional?[i] ?? 0));

        double[] sigma = problem.Errors.Sigma!;
        double[] widened = [.. sigma.Select((stated, i) => Miss(i) > Options.Limit * stated ? Miss(i) : stated)];

        // An earlier stage may have stopped the pass, and will then call again to resume it.
        if (first.WasStopped || widened.SequenceEqual(sigma))
        {
            return first;
        }

        first.Because("It misses some readings by far.");
        return next(problem with { Errors = problem.Errors with { Sigma = widened }, Course = new(), Purpose = "wider errors" });
    }
}

internal sealed class SampleStageOptions
{
    [Description("How many standard deviations a reading may be missed by.")]
    [Range(1, 100)]
    public double Limit { get; set; } = 4;
}
