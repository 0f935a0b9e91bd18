using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The <see cref="Fit"/> of a pass. Most are only looked at in part, so it works nothing out until it is asked.</summary>
/// <param name="problem">What the pass was given.</param>
/// <param name="state">Where it ended.</param>
/// <param name="stack">The data sets, if there are several.</param>
/// <param name="findings">What the plugins and the solver raised in it, and in the passes that it went on from.</param>
internal sealed class PassFit(Problem problem, State state, SetStack? stack, IReadOnlyList<Finding> findings) : Fit(problem)
{
    private bool wasStopped;

    public State State => state;

    public SetStack? Stack => stack;

    public IReadOnlyList<Finding> Findings => findings;

    public IReadOnlyList<SolverStep> History => state.Iterate.History;

    /// <summary>The weighted problem, with any parameters of its operator fitted to the final model.</summary>
    public WeightedProblem Tuned => field ??= state.Weighted.TunedTo(state.Iterate, staysFree: false);

    public override double[] Model => state.Iterate.Model;

    public override ForwardModel Forward => stack is null ? state.Weighted.Request.Forward : Problem.Forward;

    public override double Alpha => History[^1].Alpha;

    public override double MisfitPerDatum => History[^1].MisfitPerDatum;

    public override double Objective => Vectors.SquaredNorm(state.Iterate.Last!.Residual) + (Alpha * Alpha * History[^1].Penalty);

    public override bool HasSignal => FitFindings.HasSignal(state.Weighted.Request, state.Iterate);

    public override bool WasStopped => wasStopped;

    public override IReadOnlyList<DataFit> DataSets => field ??= stack is null ? [new LoneFit(this)] : StackedFit.All(stack, state.Iterate);

    /// <summary>Whether it has a value for each cell of a problem, and a prediction of each of its data.</summary>
    public bool Answers(Problem asked)
    {
        static IEnumerable<int> Sizes(Problem whole) => whole.Companions.Prepend(whole).Select(set => set.Data.Values.Length);
        return Model.Length == asked.Mesh.Count && Sizes(Problem).SequenceEqual(Sizes(asked));
    }

    public PassFit Stopped()
    {
        wasStopped = true;
        return this;
    }

    private protected override Problem Settle()
    {
        IStabilizer stabilizer = Problem.Prior.Stabilizer;
        IStabilizer? chosen = (stabilizer as StabilizerSum)?.FixedAt(state.Iterate.Last!.Problem.Penalty);
        Problem settled = Problem with { Prior = Problem.Prior with { Stabilizer = chosen ?? stabilizer } };
        return stack is null ? settled with { Forward = Tuned.Request.Forward, Errors = Tuned.Request.Errors } : settled;
    }
}
