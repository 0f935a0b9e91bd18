using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>All that one step hands on to the next.</summary>
/// <param name="Reference">The reference model m₀.</param>
/// <param name="Sigma">The standard deviation of the weighted data, once it is known.</param>
internal sealed record Iterate(double[] Reference, double? Sigma)
{
    public double[] Model { get; private init; } = Reference;

    public double[] Previous { get; private init; } = Reference;

    /// <summary>Whether the model has yet to be shaped by the data.</summary>
    public bool IsAtReference => Model == Reference;

    /// <summary>See <see cref="StabilizerContext.Contrast"/>.</summary>
    public ExpectedContrast Contrast { get; private init; }

    public double? GivenContrast { get; init; }

    public IReadOnlyList<SolverStep> History { get; private init; } = [];

    /// <summary>Each step's λ = ασ.</summary>
    public double[] Lambdas { get; private init; } = [];

    /// <summary>How many steps in a row have had the rule's own α.</summary>
    public int StepsOfRule { get; private init; }

    /// <summary>How many steps have been cut very short.</summary>
    public int Crawls { get; private init; }

    public FirstStep? First { get; private init; }

    public Step? Last { get; private init; }

    /// <summary>Puts the first model somewhere else, with no claim that the data shaped it.</summary>
    public Iterate StartAt(double[] model) => this with { Model = model, Previous = model };

    /// <summary>The same model under other errors. An α that was chosen under the old ones is no guide to the next.</summary>
    public Iterate Under(double sigma) => this with
    {
        Sigma = sigma,
        StepsOfRule = 0,
        Last = Last is null ? null : Last with { Alpha = Last.Alpha with { IsProvisional = true } },
    };

    public Iterate MoveTo(double[] model, Box bounds) =>
        this with { Model = model, Previous = Model, Contrast = Contrast.Size > 0 ? Contrast : FirstContrast(model, bounds) };

    /// <summary>The standard deviation of the weighted data, or what the last residual suggests of it.</summary>
    public double Noise => Sigma ?? Math.Sqrt(Vectors.SquaredNorm(Last!.Residual) / Math.Max(1, Last.Alpha.ResidualFreedom));

    public Iterate Next(WeightedProblem weighted, Step step)
    {
        Quadratic problem = step.Problem;
        AlphaChoice alpha = step.Alpha;
        double[] model = step.Move.Model;
        double moved = Vectors.Norm(Vectors.Difference(model, Model)), size = Vectors.Norm(model);
        var record = new SolverStep(
            Iteration: History.Count + 1,
            alpha.Estimate.Alpha,
            alpha.Estimate.Status,
            alpha.Estimate.Evaluations,
            MisfitPerDatum: weighted.Misfit(step) / problem.Operator.Weighting.Count,
            Penalty: problem.Cost(Vectors.Difference(model, problem.Centre)),
            Change: size > 0 ? moved / size : Math.Sign(moved));
        Quadratic? toAppraise = weighted.Request.Method.Options.Appraise ? problem : null;
        return MoveTo(model, weighted.Box) with
        {
            Sigma = alpha.Sigma,
            History = [.. History, record],
            Lambdas = [.. Lambdas, alpha.Lambda],
            Crawls = Crawls + (step.Move.Crawls ? 1 : 0),
            StepsOfRule = alpha.IsProvisional ? 0 : StepsOfRule + 1,
            First = First ?? new FirstStep(alpha.Spectrum with { ResidualSource = null }, alpha.Lambda, toAppraise),
            Last = step,
        };
    }

    private ExpectedContrast FirstContrast(double[] model, Box bounds) => GivenContrast is double given
        ? new ExpectedContrast(Math.Abs(given), IsKnown: true)
        : ExpectedContrast.Of(Vectors.Difference(model, Reference), bounds.Around(Reference));
}

/// <summary>A finished step.</summary>
/// <param name="Problem">What it minimized.</param>
/// <param name="Alpha">Its α.</param>
/// <param name="Move">Where it ended.</param>
/// <param name="Minimum">What the minimization gave.</param>
internal sealed record Step(Quadratic Problem, AlphaChoice Alpha, Move Move, Minimum Minimum)
{
    /// <summary>The residual that it left, in standard deviations where these are known.</summary>
    public double[] Residual { get; } = Vectors.Scaled(Move.Residual, 1 / (Alpha.Sigma ?? 1));

    /// <summary>If so, the model has shaped its own penalty to the noise, and its residual is no measure of that.</summary>
    public bool TakesMostFreedom => 2 * Alpha.ResidualFreedom < Problem.Operator.Freedom;

    /// <summary>The white noise in the residual, without the misfit's weights.</summary>
    public double[] WhiteResidual => Problem.Operator.Weighting.White(Residual);

    /// <summary>The kernel of the cells that it left off their bounds.</summary>
    public DataKernel Kernel() => new(Problem.TangentAt(Minimum.X), Problem.Box.Inside(Problem.Path.Order, Minimum.X));
}

/// <summary>
/// What is kept of the first step, which no reweighting has shaped. Its problem is large, and kept only for an appraisal.
/// </summary>
internal sealed record FirstStep(Spectrum Spectrum, double Lambda, Quadratic? Problem);
