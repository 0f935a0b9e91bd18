namespace Chi2Plugins.Solver;

/// <summary>The four places where the paper's iteration and the default one differ.</summary>
/// <param name="Start">Gives the iterate before the first step.</param>
/// <param name="Centre">Gives the model towards which a step's penalty pulls.</param>
/// <param name="Bounds">Keeps the model within its bounds.</param>
/// <param name="HasSettled">The stopping rule.</param>
internal sealed record Scheme(
    Func<WeightedProblem, Iterate> Start, Func<Iterate, double[]> Centre, IBoundHandler Bounds, Predicate<Iterate> HasSettled)
{
    private const double UsualTolerance = 0.01;

    public static Scheme For(InversionRequest request)
    {
        SolverOptions options = request.Options;
        double tolerance = options.Tolerance ?? UsualTolerance;
        IBoundHandler bounds = request.IsAbsolute ? new AdmmBounds()
            : options.Bounding == BoundHandling.Clip ? new Clipping()
            : new Constraining();

        // Focusing goes on trading between models that the data cannot tell apart, so there a step may be two standard deviations.
        double share = request.IsRobust || request.Misfit is ILikelihood || request.Nonlinear is not null ? tolerance : 4;
        Predicate<Iterate> rule = options.Stopping == StoppingRule.Published
            ? iterate => StoppingRules.IsPublishedRuleMet(iterate, tolerance)
            : iterate => StoppingRules.HasChangedLittle(iterate, tolerance, share);

        // A fixed penalty needs neither a start nor, unless α and the active set depend on each other, a second step.
        if (!request.Reweights)
        {
            bool IsDone(Iterate iterate) => request.AlphaOptions.Alpha is not null || StoppingRules.KeptActiveSet(iterate, bounds);
            return new Scheme(
                StartingModels.Reference, iterate => iterate.Reference, bounds,
                iterate => (!request.Iterates && IsDone(iterate)) || rule(iterate));
        }

        return new Scheme(
            options.Start == StartingModel.Regularized ? StartingModels.Regularized : StartingModels.Reference,
            options.Penalize == PenaltyTarget.Update ? iterate => iterate.Model : iterate => iterate.Reference,
            bounds,
            rule);
    }
}
