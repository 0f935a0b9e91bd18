namespace Chi2Plugins.Solver;

/// <summary>What follows from a problem for the steps that solve it.</summary>
internal static class ProblemTraits
{
    extension(Problem problem)
    {
        /// <summary>Whether each step's problem depends on the step before.</summary>
        public bool Iterates => problem.Prior.Reweights
            || problem.Method.IsRobust
            || problem.Method.Misfit is ILikelihood
            || problem.Forward.Nonlinear is not null
            || problem.Forward.Operator is ITunableOperator;

        /// <summary>Whether the data, or those of a companion, are weighted for errors that vary smoothly.</summary>
        public bool HasCorrelatedTerm => problem.Companions.Prepend(problem).Any(set => set.Errors.Found?.Correlated is not null);

        /// <summary>Whether the mesh lies in layers under the data, along its last axis.</summary>
        public bool IsLayered => problem.Data.Stations is { Length: > 1 } stations && stations.Length == problem.Mesh.Axes.Count;
    }
}
