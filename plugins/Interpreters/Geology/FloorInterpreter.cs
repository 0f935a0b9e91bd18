using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Interpreters;

[Interpreter("floor", "The floor of a basin, with a band of uncertainty and its depth under other contrasts.")]
internal sealed class FloorInterpreter : IInterpreter
{
    public bool AppliesTo(ProblemDefinition problem) => BasinProblem.IsBasin(problem);

    public Interpretation Interpret(InterpretationContext context) => BasinProblem.Interpret(context);
}
