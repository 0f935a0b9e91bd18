namespace Chi2Plugins;

/// <summary>Says what a model means, for any problem that it applies to, whoever wrote that problem.</summary>
/// <remarks>
/// Every installed interpreter is asked about every problem. Those that apply run the checks and write the files of
/// <see cref="IDomainKnowledge"/> too, after the problem's own. No member may change the arrays that it is given.
/// </remarks>
public interface IInterpreter : IDomainKnowledge
{
    /// <summary>Whether it has anything to say of a problem. It must be quick, and must not use the operator.</summary>
    bool AppliesTo(ProblemDefinition problem);

    /// <summary>Judges the data before the solve. A robust misfit gives a suspect datum little weight throughout.</summary>
    /// <param name="problem">The problem, without any true model.</param>
    /// <param name="prior">What the user said.</param>
    /// <returns>How many standard deviations each datum is off, and 0 unless it is suspect; null for no opinion.</returns>
    double[]? Screen(ProblemDefinition problem, ModelPrior prior) => null;

    /// <summary>Gives what is to be added to the results of an inversion. The runs of a study are not interpreted.</summary>
    Interpretation Interpret(InterpretationContext context) => new();
}
