namespace Chi2Plugins;

/// <summary>A part of the pipeline. It may change the problem, and have the rest of the pipeline solve it once or several times.</summary>
public interface IStage
{
    /// <summary>Whether it finds the sizes of <see cref="DataErrors.Terms"/>, so that later stages and the estimator have errors.</summary>
    bool FindsErrors => false;

    /// <summary>Whether it has anything to do. If not, the problem goes straight on.</summary>
    bool AppliesTo(Problem problem);

    /// <summary>Gives one of the fits that <paramref name="next"/> gave.</summary>
    /// <param name="problem">The problem. Its arrays must not be changed: make another with <c>with</c>.</param>
    /// <param name="next">The later stages, and then one pass of the solver.</param>
    Fit Run(Problem problem, Func<Problem, Fit> next);
}

/// <summary>A stage that sees all the properties of a joint inversion at once. It must come first in the pipeline.</summary>
public interface IJointStage : IStage
{
    /// <inheritdoc/>
    bool IStage.AppliesTo(Problem problem) => false;

    /// <inheritdoc/>
    Fit IStage.Run(Problem problem, Func<Problem, Fit> next) => next(problem);

    /// <summary>Gives a fit for each property, in their order.</summary>
    /// <param name="properties">Two or more problems on one mesh.</param>
    /// <param name="next">Solves one of them, by its later stages.</param>
    IReadOnlyList<Fit> Run(IReadOnlyList<Problem> properties, Func<Problem, Fit> next);
}
