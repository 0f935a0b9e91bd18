using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>What one pass of the solver found. Its arrays must not be changed.</summary>
public abstract class Fit
{
    internal Fit(Problem problem) => Problem = problem with { Course = new(), Purpose = null };

    /// <summary>The problem that the pass was given, with the changes of all the stages, and without its course.</summary>
    public Problem Problem { get; }

    /// <summary>
    /// The same with whatever the pass found besides the model: the parameters of its operator, the weights of a sum of stabilizers, or
    /// the errors of a likelihood. The results describe this one, and a stage may amend it for them.
    /// </summary>
    public Problem Settled
    {
        get => field ??= Settle();
        set;
    }

    /// <summary>One value for each cell.</summary>
    public abstract double[] Model { get; }

    /// <summary>The model less the reference.</summary>
    public double[] Departure => field ??= Problem.Prior.Reference is double[] reference ? Vectors.Difference(Model, reference) : Model;

    /// <summary>The map that the last step used, with any parameters of its operator as far as the steps had found them.</summary>
    public abstract ForwardModel Forward { get; }

    /// <summary>The last step's α.</summary>
    public abstract double Alpha { get; }

    /// <summary>χ²/m, over any companions too.</summary>
    public abstract double MisfitPerDatum { get; }

    /// <summary>How far chance may move χ²/m: three standard deviations.</summary>
    public double ChanceMisfit => 3 * Math.Sqrt(2.0 / Problem.Companions.Prepend(Problem).Sum(set => set.Data.Values.Length));

    /// <summary>The misfit plus α² times the penalty, in the last step.</summary>
    public abstract double Objective { get; }

    /// <summary>Whether anything in the data stood out from their errors in the first step.</summary>
    public abstract bool HasSignal { get; }

    /// <summary>Whether <see cref="Course.StopsWhen"/> ended the pass, so that it is meant to be resumed.</summary>
    public abstract bool WasStopped { get; }

    /// <summary>How the model fits each data set: the problem's own, and then its companions.</summary>
    public abstract IReadOnlyList<DataFit> DataSets { get; }

    /// <summary>What the stages have said of it. The record of the passes keeps this and lets the fit go, which is large.</summary>
    internal Remarks Remarks { get; } = new();

    /// <summary>Says for the results why the pass is kept or dropped, in a sentence.</summary>
    /// <returns>This fit.</returns>
    public Fit Because(string reason)
    {
        Remarks.Reasons.Add(reason);
        return this;
    }

    private protected abstract Problem Settle();
}

/// <summary>What the stages have said of a fit.</summary>
internal sealed class Remarks
{
    /// <summary>Why it was kept or dropped.</summary>
    public List<string> Reasons { get; } = [];

    /// <summary>What the stages that returned it raised. These count only if it is kept.</summary>
    public List<Finding> Findings { get; } = [];
}
