using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>An inversion with all its files read. It may be solved from several threads at once.</summary>
internal sealed record PreparedInversion
{
    public required InversionPlan Plan { get; init; }

    public required ProblemDefinition Problem { get; init; }

    public required InversionRequest Request { get; init; }

    public required ModelPrior Prior { get; init; }

    public required string EstimatorName { get; init; }

    public required string StabilizerName { get; init; }

    public required string MisfitName { get; init; }

    public required PluginEntry[] Plugins { get; init; }

    /// <summary>The findings about the configuration and the input.</summary>
    public required Finding[] Findings { get; init; }

    /// <summary>Whether the problem looks each solution over. A study has no use for that, and saves the time.</summary>
    public bool ChecksSolutions { get; init; } = true;

    /// <summary>The same, but giving its last finished step when it is cancelled.</summary>
    public PreparedInversion KeepingUnfinished() => this with { Request = Request with { KeepsUnfinished = true } };

    /// <param name="draw">Which draw of noise to add, if the data are synthetic.</param>
    /// <param name="progress">Told of each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public InversionResult Solve(int draw, Action<SolverStep>? progress, CancellationToken cancellation)
    {
        using var log = new FindingLog();
        ProblemDefinition noisy = Plan.Noise.AddTo(Problem, draw);
        double[]? deviations = noisy.IsSurvey() && (ChecksSolutions || Request.IsRobust) ? SuspectReadings.InSurvey(noisy) : null;
        SuspectReadings.Raise(noisy, deviations ?? [], Request.IsRobust);
        Basin? basin = ChecksSolutions ? (noisy.DomainKnowledge as BasinKnowledge)?.Basin : null;
        InversionRequest request = Request with
        {
            Data = noisy.Data,
            Sigma = noisy.Sigma,
            Covariance = noisy.Covariance,
            Suspicions = deviations,
            WantsPosterior = basin is not null,
        };
        Solution solution = Inversion.Solve(request, progress, cancellation);
        if (!ChecksSolutions)
        {
            return new InversionResult(this, noisy, solution, log.After(Findings));
        }

        if (deviations is null && (noisy.Sigma is not null || solution.InferredSigma is not null))
        {
            deviations = SuspectReadings.InResiduals(solution.WeightedResiduals);
            SuspectReadings.Raise(noisy, deviations, Request.IsRobust);
        }

        var fit = new ModelFit { Model = solution.Model, WeightedResiduals = solution.WeightedResiduals, Regional = solution.Regional };
        noisy.Knowledge().CheckSolution(noisy, Prior, fit);
        Interpretation? interpretation = noisy.IsSurvey() && noisy.ExpectsCompactBodies && request.IsLayered
            ? new(BodyFinder.Find(noisy, Vectors.Difference(solution.Model, Prior.Reference)))
            : null;
        SolutionChecks.CheckBodies(noisy, interpretation?.Bodies ?? []);
        FloorReport? floor = basin is null ? null : FloorAppraisal.Band(basin, solution);
        try
        {
            interpretation = request.Options.Appraise
                ? interpretation?.WithRanges(noisy, request, solution, progress, cancellation)
                : interpretation;
            floor = floor is null ? null : FloorAppraisal.WithOtherContrasts(floor, request, solution, progress, cancellation);
        }
        catch (OperationCanceledException) when (request.KeepsUnfinished)
        {
            Finding.Raise("unfinished", "The run was interrupted before it had tried other models, so their figures are missing.");
        }

        return new InversionResult(this, noisy, solution, log.After(Findings))
        {
            Interpretation = interpretation,
            Deviations = deviations,
            Floor = floor,
        };
    }
}
