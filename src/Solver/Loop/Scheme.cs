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

    /// <summary>
    /// Focusing goes on trading between models that the data cannot tell apart, so a step may be two standard deviations.
    /// </summary>
    private const double FocusingShare = 4;

    public static Scheme For(Problem request)
    {
        SolverOptions options = request.Method.Options;
        IBoundHandler bounds = request.Prior.IsAbsolute ? new AdmmBounds()
            : options.Bounding == BoundHandling.Clip ? new Clipping()
            : new Constraining();
        Predicate<Iterate> rule = RuleFor(request);
        if (request.Prior.Reweights)
        {
            return new Scheme(
                options.Start == StartingModel.Regularized ? StartingModels.Regularized : StartingModels.Reference,
                options.Penalize == PenaltyTarget.Update ? iterate => iterate.Model : iterate => iterate.Reference,
                bounds,
                rule);
        }

        // A fixed penalty needs neither a start nor, unless α and the active set depend on each other, a second step.
        bool IsDone(Iterate iterate) => (!request.Method.ChoosesAlpha && iterate.Last!.Alpha.Subproblem is not SolverPath)
            || StoppingRules.KeptActiveSet(iterate, bounds);
        bool HasSettled(Iterate iterate) => (!request.Iterates && IsDone(iterate)) || rule(iterate);
        return new Scheme(StartingModels.Reference, iterate => iterate.Reference, bounds, HasSettled);
    }

    private static Predicate<Iterate> RuleFor(Problem request)
    {
        Method method = request.Method;
        double tolerance = method.Options.Tolerance ?? request.Prior.Stabilizer.Tolerance ?? UsualTolerance;
        if (method.Options.Stopping == StoppingRule.Published)
        {
            return iterate => StoppingRules.IsPublishedRuleMet(iterate, tolerance);
        }

        bool changesData = method.IsRobust || method.Misfit is ILikelihood || request.Forward.Nonlinear is not null;
        return iterate => StoppingRules.HasChangedLittle(iterate, tolerance, share: changesData ? tolerance : FocusingShare);
    }
}
