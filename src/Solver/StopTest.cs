using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Decides whether the iteration has settled.</summary>
internal static class StopTest
{
    public static bool IsMet(SolverOptions options, List<SolverStep> history, int dataCount, double[] model)
    {
        if (history is not [.., SolverStep before, SolverStep last])
        {
            return false;
        }

        double tau = options.Tolerance;
        if (options.Stopping == StoppingRule.Relative)
        {
            return last.Change < tau;
        }

        // The paper's text stops on either test, but its tables come from requiring both.
        double Functional(SolverStep step) => (step.MisfitPerDatum * dataCount) + (step.Alpha * step.Alpha * step.Penalty);
        double size = Vectors.Norm(model);
        return Functional(before) - Functional(last) < tau * (1 + Functional(last)) && last.Change * size < Math.Sqrt(tau) * (1 + size);
    }
}
