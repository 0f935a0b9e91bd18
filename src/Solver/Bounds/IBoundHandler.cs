namespace Chi2Plugins.Solver;

/// <summary>A way to keep the model within its bounds.</summary>
internal interface IBoundHandler
{
    /// <summary>The cells that count as free when α is chosen, given the last step's model.</summary>
    int[] FreeCells(Quadratic problem, double[] model);

    /// <summary>Whether an α that was chosen on one problem can be used to solve a later one, and is costly enough for that.</summary>
    bool CanReuse(Quadratic earlier, Quadratic later);

    /// <param name="problem">The step's problem.</param>
    /// <param name="alpha">Its α.</param>
    /// <param name="latest">The last step's model.</param>
    /// <param name="dual">The last step's <see cref="Minimum.Dual"/>, if it had one.</param>
    Minimum Solve(Quadratic problem, AlphaChoice alpha, double[] latest, double[]? dual);
}
