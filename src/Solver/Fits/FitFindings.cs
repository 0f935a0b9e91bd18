using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Says what is doubtful about the last step: its α, its convergence and its fit.</summary>
internal static class FitFindings
{
    public static void Raise(Problem request, Iterate iterate, bool hasSettled)
    {
        Step step = iterate.Last!;
        SolverStep record = iterate.History[^1];
        Estimation.Raise(OnFoundNoise(request.Errors));
        CheckSignal(request, iterate);
        CheckAlpha(record);
        CheckConvergence(step, record, hasSettled);
        if (iterate.Sigma is not null)
        {
            CheckPoorFit(step, record);
        }

        if (request.Errors.AreKnown && record.Status == EstimateStatus.Fixed)
        {
            CheckOverfit(request, iterate);
        }
        else if (request.Errors.AreStated)
        {
            CheckSmallResiduals(step);
        }
    }

    /// <summary>What there is to say of white noise that a stage found; nothing if it was stated.</summary>
    public static Finding[] OnFoundNoise(DataErrors errors) => errors switch
    {
        { AreStated: true } or { Found: null } => [],
        { Sigma: double[] stated } => [Understated(errors.Found.White / stated.Min())],
        { Found.IsAtFloor: true } => [AtFloor(errors.Found)],
        _ => [Estimation.Inferred(errors.Found.White)],
    };

    /// <summary>Only the first step is a fair test, since reweighting flatters noise.</summary>
    public static bool HasSignal(Problem request, Iterate iterate) =>
        request is not { Errors.AreKnown: true, Forward.Nonlinear: null, Method.Options.Penalize: PenaltyTarget.Model }
        || request.Prior.Followed is { IsEvident: true }
        || !IsNoise(iterate.First!.Spectrum);

    private static Finding Understated(double factor) => new(
        "understated-errors",
        Invariant($"The errors seem {factor:G2} times as large as stated, and were taken to be so. Check their unit and their source."));

    private static Finding AtFloor(ErrorModel errors) => new(
        "noise-floor",
        Invariant($"The data came without errors and show hardly any white noise, so σ = {errors.White:G3} is only a floor")
        + $"{(errors.Correlated is null ? "" : ", which the correlated errors raise")}, and χ²/m may be far under 1.");

    private static void CheckSignal(Problem request, Iterate iterate)
    {
        if (!HasSignal(request, iterate))
        {
            Finding.Raise("no-signal", $"Nothing in the data stands out from their {(request.Errors.AreStated ? "stated" : "inferred")} "
                + "errors, so whatever the model shows is noise. Check the errors, and that the right column was read.");
        }
    }

    /// <summary>Whether the reference model explains the data about as well as any other does.</summary>
    private static bool IsNoise(Spectrum spectrum)
    {
        // Twice the log of a likelihood ratio that noise alone reaches less than once in a thousand times.
        const double Significant = 10;
        double Deviance(double alpha) => spectrum.Functional(alpha) + spectrum.LogDeterminant(alpha);

        // What goes unpenalized is not in the spectrum, and may hold any signal.
        double noiseAlone = spectrum.Remainder + spectrum.Energy.ToArray().Sum();
        int count = spectrum.DataCount;
        return spectrum.DegreesOfFreedom == count && noiseAlone < MostMisfit(count) * count
            && noiseAlone - Deviance(spectrum.Minimize("", Deviance).Alpha) < Significant;
    }

    /// <summary>The χ²/m beyond which a fit is poor.</summary>
    private static double MostMisfit(int dataCount) => Math.Max(1.5, 1 + (4 * Math.Sqrt(2.0 / dataCount)));

    private static void CheckAlpha(SolverStep last)
    {
        switch (last.Status)
        {
            case EstimateStatus.NoRoot:
                Finding.Raise("no-root", Invariant(
                    $"The estimator found no root in the last step, so α = {last.Alpha:G3} is only the end of its range. ")
                    + "The errors may be stated too large or too small, or little may be left to fit.");
                break;
            case EstimateStatus.OnEdge:
                Finding.Raise("alpha-on-edge", Invariant(
                    $"α = {last.Alpha:G3} lies on the edge of the range searched, so it is not a true optimum. ")
                    + "Look at the estimator's curve, or try another estimator.");
                break;
            case EstimateStatus.Guarded:
                Finding.Raise("guarded", Invariant(
                    $"The estimator asked for an α that would fit noise, and the guard kept it at {last.Alpha:G3}."));
                break;
        }
    }

    private static void CheckConvergence(Step step, SolverStep last, bool hasSettled)
    {
        if (!step.Minimum.Converged)
        {
            Finding.Raise("not-minimized", Invariant(
                $"The solver could not reach the minimum at α = {last.Alpha:G3}, so the model may be far from the right one. ")
                + "Raise α, or use fewer data or cells.");
        }

        if (!hasSettled && step.Move.Length < 1)
        {
            Finding.Raise(
                "not-settled", Invariant($"The model had not settled after {last.Iteration} steps, and the last had to be cut short. ")
                + "The problem is too far from linear here, or its Jacobian is wrong. Start nearer, give bounds, or raise α.");
        }
        else if (!hasSettled)
        {
            string steps = last.Iteration == 1 ? "one step; it" : Invariant($"{last.Iteration} steps; the last one");
            Finding.Raise("not-settled", Invariant($"The model had not settled after {steps} changed it by {100 * last.Change:0.##}%."));
        }
    }

    private static void CheckPoorFit(Step step, SolverStep last)
    {
        int dataCount = step.Problem.Operator.Weighting.Count;
        double excused = last.Status == EstimateStatus.Found ? Shrinkage(step.Alpha.Spectrum, last.Alpha) / dataCount : 0;
        if (last.MisfitPerDatum - excused > MostMisfit(dataCount))
        {
            Finding.Raise("poor-fit", Invariant(
                $"The model does not fit the data to their stated errors: χ²/m is {last.MisfitPerDatum:G3} and should be near 1. ")
                + "The errors may be larger than stated, a datum wrong, the bounds too tight, the mesh too small or too coarse, "
                + "or α too large. The report's residuals show where.");
        }
    }

    /// <summary>
    /// The misfit in components that the model holds to within a few percent. Where the data are precise it can be many σ, yet a rule
    /// may rightly accept it, and it says nothing against the errors.
    /// </summary>
    private static double Shrinkage(Spectrum spectrum, double alpha)
    {
        const double Slight = 0.03;
        double sum = 0;
        for (int i = 0; i < spectrum.Gamma.Length; i++)
        {
            double damping = 1 / (1 + Math.Pow(spectrum.Gamma[i] / alpha, 2));
            sum += damping < Slight ? damping * damping * spectrum.Energy[i] : 0;
        }

        return sum;
    }

    /// <summary>Noise is fitted if the guard would have acted, or if the fit takes most of the freedom that the best α leaves.</summary>
    private static void CheckOverfit(Problem request, Iterate iterate)
    {
        // Cells that end on a bound fit no noise.
        Quadratic problem = iterate.Last!.Problem;
        AlphaChoice choice = iterate.Last.Alpha;
        int[] free = Scheme.For(request).Bounds.FreeCells(problem, iterate.Model);
        if (free.Length < choice.Subproblem.Free.Length)
        {
            Subproblem held = problem.Restrict(free, Vectors.Difference(iterate.Model, problem.Centre));
            choice = new Estimation(request, held, iterate).TryChoose() ?? choice;
        }

        Spectrum spectrum = choice.Spectrum;
        double alpha = choice.Estimate.Alpha, best = Guard.LeastRisk(spectrum);
        double[] offset = Vectors.Difference(problem.Centre, iterate.Reference);
        double[] ModelAt(double trial) => Vectors.Sum(offset, 1, choice.Subproblem.Solve(trial * choice.Sigma!.Value));
        bool takesMostFreedom = (4 * spectrum.Trace(alpha)) + 1 < spectrum.Trace(best);
        if (alpha < best && (takesMostFreedom || Guard.Floor(spectrum, ModelAt, alpha) is not null))
        {
            Finding.Raise("overfit", Invariant($"α = {alpha:G3} is so small that the noise is being fitted, and shows in the model."));
        }
    }

    private static void CheckSmallResiduals(Step step)
    {
        // Wilson and Hilferty's approximation to the χ² that chance undercuts once in 700 times.
        double freedom = step.Alpha.ResidualFreedom, ratio = Vectors.SquaredNorm(step.Residual) / freedom, spread = 2 / (9 * freedom);
        double least = Math.Pow(1 - spread - (3 * Math.Sqrt(spread)), 3);
        if (ratio < Math.Min(0.4, least) && !step.TakesMostFreedom)
        {
            Finding.Raise("small-residuals", Invariant(
                $"The residuals are only {Math.Sqrt(ratio):G2} times as large as the stated errors would leave. ")
                + "The errors may be overstated, or vary smoothly from one datum to the next.");
        }
    }
}
