using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Says what is doubtful about the last step: its α, its convergence and its fit.</summary>
internal static class FitFindings
{
    public static void Raise(InversionRequest request, Iterate iterate, bool hasSettled)
    {
        (Step step, SolverStep record) = (iterate.Last!, iterate.History[^1]);
        CheckInferredNoise(request);
        CheckSignal(request, iterate);
        CheckAlpha(record);
        CheckConvergence(step, record, hasSettled);
        if (iterate.Sigma is not null)
        {
            CheckPoorFit(step, record);
        }

        if (request.HasErrors && record.Status == EstimateStatus.Fixed)
        {
            CheckOverfit(request, iterate);
        }
        else if (request.StatesErrors)
        {
            CheckSmallResiduals(step);
        }
    }

    public static void CheckInferredNoise(InversionRequest request)
    {
        if (request is { StatesErrors: false, Errors: ErrorModel errors })
        {
            Estimation.Raise([
                request.Sigma is double[] stated ? StatedErrors.Understated(errors.White / stated.Min())
                : errors.IsAtFloor ? AtFloor(errors)
                : Estimation.Inferred(errors.White)]);
        }
    }

    private static Finding AtFloor(ErrorModel errors) => new(
        "noise-floor", Invariant($"The data came without errors and show hardly any white noise, so σ = {errors.White:G3} is only the ")
        + $"floor that Estimator:NoiseFloor {(errors.Correlated is null ? "sets" : "and the correlated errors set")}, and χ²/m may be far "
        + "under 1. If they are more precise than that, give their errors with --sigma.");

    /// <summary>Only the first step is a fair test, since reweighting flatters noise.</summary>
    private static void CheckSignal(InversionRequest request, Iterate iterate)
    {
        if (request is { HasErrors: true, Nonlinear: null, Options.Penalize: PenaltyTarget.Model } && IsNoise(iterate.First!.Spectrum))
        {
            Finding.Raise("no-signal", $"Nothing in the data stands out from their {(request.StatesErrors ? "stated" : "inferred")} "
                + "errors, so whatever the model shows is noise. Check the errors, and that the right column was read.");
        }
    }

    /// <summary>Whether the reference model explains the data about as well as any other does.</summary>
    public static bool IsNoise(Spectrum spectrum)
    {
        // Twice the log of a likelihood ratio that noise alone reaches less than once in a thousand times.
        const double Significant = 10;
        double Deviance(double alpha) => spectrum.Functional(alpha) + spectrum.LogDeterminant(alpha);

        // What goes unpenalized is not in the spectrum, and may hold any signal.
        (double noiseAlone, int count) = (spectrum.Remainder + spectrum.Energy.ToArray().Sum(), spectrum.DataCount);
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
                    $"The estimator asked for an α that would fit noise, and the guard kept it at {last.Alpha:G3}. ")
                    + "Estimator:Guard=false turns the guard off.");
                break;
        }
    }

    private static void CheckConvergence(Step step, SolverStep last, bool hasSettled)
    {
        if (!step.Minimum.Converged)
        {
            Finding.Raise("not-minimized", Invariant(
                $"The solver could not reach the minimum at α = {last.Alpha:G3}, so the model may be far from the right one. ")
                + (step.Problem.Path.IsLarge ? "Raise α, or set Solver:Path=exact." : "Raise α, or use fewer data or cells."));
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
            Finding.Raise("not-settled", Invariant($"The model had not settled after {steps} changed it by {100 * last.Change:0.##}%. ")
                + "Solver:MaxIterations allows more.");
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
    private static void CheckOverfit(InversionRequest request, Iterate iterate)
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

        (Spectrum spectrum, double alpha) = (choice.Spectrum, choice.Estimate.Alpha);
        double best = Guard.LeastRisk(spectrum);
        double[] offset = Vectors.Difference(problem.Centre, iterate.Reference);
        double[] ModelAt(double trial) => Vectors.Sum(offset, 1, choice.Subproblem.Solve(trial * choice.Sigma!.Value));
        if (alpha < best && ((4 * spectrum.Trace(alpha)) + 1 < spectrum.Trace(best) || Guard.Floor(spectrum, ModelAt, alpha) is not null))
        {
            Finding.Raise("overfit", Invariant($"α = {alpha:G3} is so small that the noise is being fitted, and shows in the model. ")
                + "Raise it, or leave out --alpha to have it chosen.");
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
