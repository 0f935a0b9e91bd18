using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Solves a problem, or if it has several versions, the one that it chooses. Only that one's findings count.</summary>
/// <param name="given">The inversion, with the data to invert.</param>
/// <param name="progress">Told of each step.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ProblemTrials(PreparedInversion given, Action<SolverStep>? progress, CancellationToken cancellation) : IProblemTrials
{
    private Solved? latest;

    public bool MayAdapt => given.MayAdapt;

    public (PreparedInversion Inversion, Solution Solution) Run()
    {
        if (given.Problem.ChooseVersion is not { } choose)
        {
            return (given, Inversion.Solve(given.Request, progress, cancellation));
        }

        try
        {
            var chosen = (Solved)choose(given.Problem, this);
            foreach (Finding finding in chosen.Solution.Findings)
            {
                FindingLog.PassOn(finding);
            }

            return (given.For(chosen.Problem), chosen.Solution);
        }
        catch (OperationCanceledException) when (given.Request.KeepsUnfinished && latest is not null)
        {
            using var findings = new SolverFindings();
            return (given.For(latest.Problem), Conclusion.Unfinished(latest.Solution.End!, findings));
        }
    }

    public Trial Solve(ProblemDefinition version)
    {
        using IDisposable silence = FindingLog.Silence();
        InversionRequest request = given.For(version).Request;
        Solution solution = Inversion.Solve(request, progress, cancellation);
        latest = new(version with { Operator = solution.End!.Weighted.Request.Operator }, FurtherSolves.FitOf(solution, request), solution);
        cancellation.ThrowIfCancellationRequested();
        return latest;
    }

    public (double[] Model, double[] Explained) Sketch(ILinearOperator g, IStabilizer stabilizer, int steps)
    {
        using IDisposable silence = FindingLog.Silence();
        InversionRequest own = given.Request;
        var request = new InversionRequest
        {
            Operator = g,
            Mesh = Mesh.Indexed(g.Columns),
            Data = own.Data,
            Sigma = own.Sigma,
            Covariance = own.Covariance,
            Trend = own.Trend,
            ErrorSearch = own.ErrorSearch,
            Estimator = own.Estimator,
            Stabilizer = stabilizer,
            Misfit = own.Misfit,
            Suspicions = own.Suspicions,
            Neighbours = own.Neighbours,
            Options = new() { MaxIterations = steps, Path = own.Options.Path },
            AlphaOptions = own.AlphaOptions,
        };
        return Inversion.Sketch(request, cancellation);
    }

    private sealed record Solved(ProblemDefinition Problem, ModelFit Fit, Solution Solution) : Trial(Problem, Fit)
    {
        public override SlopeFit Test(Slope[] slopes) => VariableProjection.Test(slopes, Solution.End!);
    }
}
