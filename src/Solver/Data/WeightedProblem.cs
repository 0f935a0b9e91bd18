using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The weighted data and operator of a step, with the bounds and the reference model that all steps share.</summary>
internal sealed record WeightedProblem
{
    private readonly (int Copy, int Original)[] repeats;

    public WeightedProblem(Problem request)
    {
        if (request is { Method.Misfit: ILikelihood likelihood, Errors.Sigma: null })
        {
            request = request with { Errors = new() { Sigma = likelihood.Sigma(request.Data.Values, predicted: null) } };
        }

        Request = request;
        repeats = RepeatedData.Report(request);
        Forward = new WeightedOperator(request.Forward.Operator, Weighting(factors: null));
        Data = Observed = Weigh(Forward.Weighting);
        Box = Box.Create(request.Mesh.Count, request.Prior.Lower, request.Prior.Upper);
        Reference = request.Prior.Centre ?? new double[request.Mesh.Count];
        CellWeights = WeightsOf(request);
    }

    /// <summary>The problem, with the operator and the errors that the steps so far have led to.</summary>
    public Problem Request { get; private init; }

    public CancellationToken Cancellation => Request.Cancellation;

    public Box Box { get; }

    public double[] Reference { get; }

    /// <summary>The problem's weights times the roots of the cells' volumes.</summary>
    public double[] CellWeights { get; }

    /// <summary>Factorizations shared with other runs, as in a study.</summary>
    public FactorCache? Cache { get; init; }

    /// <summary>The residuals that give a robust misfit its first weights, in standard deviations.</summary>
    public double[]? FirstDeviations { get; init; }

    /// <summary>The standard deviation of the weighted data; null when none was given.</summary>
    public double? Sigma => Forward.Weighting.Sigma;

    public WeightedOperator Forward { get; private init; }

    /// <summary>The weighted data, less any trend.</summary>
    public double[] Observed { get; private init; }

    /// <summary>What the operator is to explain: for a nonlinear problem, those less the constant term of its linearization.</summary>
    private double[] Data { get; init; }

    /// <summary>The response that was computed last. A step's own is wanted again, to linearize about its model.</summary>
    private StrongBox<(double[]? Model, double[] Data)> Latest { get; } = new();

    /// <summary>The roots of a robust misfit's weights; null for least squares.</summary>
    private double[]? Factors { get; init; }

    public static double[] WeightsOf(Problem request)
    {
        double[] weights = new double[request.Mesh.Count];
        double[]? deviations = request.Prior.Followed?.Deviation;
        double greatest = deviations?.Max() ?? 1;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            double own = (greatest / deviations?[cell]) ?? request.Prior.CellWeights?[cell] ?? 1;
            weights[cell] = own * Math.Sqrt(request.Mesh.RelativeVolume(cell));
        }

        return weights;
    }

    /// <summary>The problem for the step after an iterate: with the misfit's new weights, and linearized about the model.</summary>
    public WeightedProblem At(Iterate iterate)
    {
        Cancellation.ThrowIfCancellationRequested();
        return Reweighted(iterate).TunedTo(iterate, staysFree: true).LinearizedAt(iterate.Model);
    }

    /// <summary>The problem with any parameters of its operator fitted to an iterate's model.</summary>
    /// <param name="iterate">The iterate.</param>
    /// <param name="staysFree">Whether they are free in the next step, to first order, so that it can trade them against the model.</param>
    public WeightedProblem TunedTo(Iterate iterate, bool staysFree)
    {
        if (Request.Forward.Operator is not ITunableOperator tunable || iterate.Last is null)
        {
            return this;
        }

        DataWeighting plain = Forward.Weighting.Freeing([]);
        double[][] slopes = VariableProjection.Shapes(tunable.Slopes(iterate.Model), plain);
        SlopeFit fit = VariableProjection.Fit(slopes, plain, WeightedBy(plain).Residual(iterate.Model), iterate.Noise);
        Problem tuned = Request with { Forward = Request.Forward with { Operator = tunable.Tuned(fit.Steps, staysFree) } };
        return (this with { Request = tuned }).WeightedBy(staysFree ? plain.Freeing(slopes) : plain);
    }

    /// <summary>The weighted residual of the linear problem.</summary>
    public double[] Residual(double[] model) => Vectors.Difference(Data, Forward.Apply(model));

    /// <summary>The weighted residual of a nonlinear problem itself.</summary>
    public double[] TrueResidual(double[] model)
    {
        double[] response = [.. Response(model)];
        Forward.Weighting.Apply(response);
        return Vectors.Difference(Observed, response);
    }

    /// <summary>A step's χ², less any bad readings if the misfit is robust.</summary>
    public double Misfit(Step step) => Request.Method.IsRobust
        ? PlainMisfit.Of(step.WhiteResidual, step.Alpha.Sigma is null ? RobustScale.Of(step) : 1, Request.Data.Neighbours)
        : Vectors.SquaredNorm(step.Residual);

    /// <summary>The shared factorizations, for as long as the problem does not depend on the data.</summary>
    public FactorCache? CacheFor(Iterate iterate)
    {
        bool hasFixedOperator = Request.Forward is { Nonlinear: null, Operator: not ITunableOperator };
        bool hasFixedWeights = Factors is null
            && Request is { Method.Misfit: not ILikelihood, Errors.Found: null or { Terms: [], Factors: null } };
        bool hasFixedPenalty = Request.Prior.Followed is null && (iterate.IsAtReference || !Request.Prior.Reweights);
        return hasFixedOperator && hasFixedWeights && hasFixedPenalty ? Cache : null;
    }

    /// <summary>The problem of the step after an iterate. It keeps to the path of the steps before it.</summary>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="centre">The model that the penalty pulls towards.</param>
    /// <param name="iterate">The iterate.</param>
    public Quadratic Pose(PenaltyMatrix penalty, double[] centre, Iterate iterate)
    {
        SolutionPath path = iterate.Last?.Problem.Path ?? SolutionPath.For(Request, penalty, Box);
        bool mayUseStencil = path.IsLarge && penalty.Absolute is null;
        return new Quadratic(Forward, Residual(centre), penalty, centre, Box.Around(centre), path, Cancellation)
        {
            Solver = Request.Method.Solver,
            LikelyDamping = iterate.Last?.Alpha.Lambda ?? (Request.Method.AlphaOptions.Alpha * (Sigma ?? 1)),
            Stencil = mayUseStencil ? ChebyshevInverse.StencilFor(penalty, Request.Mesh, Box.Unfixed(path.Order)) : null,
            Cache = CacheFor(iterate),
        };
    }

    /// <summary>The centre plus x within the box, with cells that reach a bound exactly on it despite rounding.</summary>
    public double[] ModelAt(double[] x, Quadratic step)
    {
        double[] model = Vectors.Sum(step.Centre, 1, x);
        for (int cell = 0; cell < x.Length; cell++)
        {
            model[cell] = x[cell] <= step.Box.Lower[cell] ? Box.Lower[cell]
                : x[cell] >= step.Box.Upper[cell] ? Box.Upper[cell]
                : model[cell];
        }

        if (!double.IsFinite(Vectors.SquaredNorm(model)))
        {
            throw new InputException("The model overflowed. Rescale the data, their errors or the operator so that they are nearer to 1.");
        }

        return Box.Clip(model);
    }

    public Prediction Predict(double[] model)
    {
        double[] data = Request.Data.Values, response = Response(model);
        double[]? trend = Request.Data.Trend?.After(data, response, Forward.Weighting);
        double[] explained = trend is null ? response : Vectors.Sum(response, 1, trend);
        double[][] parts = Forward.Weighting.Parts(Vectors.Difference(data, explained));
        SizedTerm[] terms = Request.Errors.Found?.Terms ?? [];
        return Prediction.Of(explained, trend, terms.Zip(parts, (sized, part) => (sized.Term, part)));
    }

    public double[] Response(double[] model)
    {
        if (Request.Forward.Nonlinear is not INonlinearOperator nonlinear)
        {
            var data = new double[Data.Length];
            Request.Forward.Operator.Apply(model, data);
            return data;
        }

        if (Latest.Value.Model != model)
        {
            Latest.Value = (model, [.. nonlinear.Response(model)]);
        }

        return Latest.Value.Data;
    }

    private WeightedProblem Reweighted(Iterate iterate)
    {
        if (Request.Method.Misfit is ILikelihood likelihood && iterate.Last is not null)
        {
            return UnderLikelihood(likelihood, iterate);
        }

        return RobustWeights.After(iterate, Request, FirstDeviations) is double[] factors ? WeightedBy(factors) : this;
    }

    /// <summary>Full steps can swing, as where a mean near zero gives a count a vast weight. So later ones go halfway.</summary>
    private WeightedProblem UnderLikelihood(ILikelihood likelihood, Iterate iterate)
    {
        double[] sigma = likelihood.Sigma(Request.Data.Values, Response(iterate.Model));
        if (iterate.History.Count > 1)
        {
            sigma = [.. sigma.Zip(Request.Errors.Sigma!, (next, last) => Math.Sqrt(next * last))];
        }

        return (this with { Request = Request with { Errors = Request.Errors with { Sigma = sigma } } }).WeightedBy(factors: null);
    }

    private WeightedProblem WeightedBy(double[]? factors) => WeightedBy(Weighting(factors)) with { Factors = factors };

    private WeightedProblem WeightedBy(DataWeighting weighting)
    {
        double[] data = Weigh(weighting);
        return this with { Forward = new WeightedOperator(Request.Forward.Operator, weighting), Observed = data, Data = data };
    }

    private WeightedProblem LinearizedAt(double[] model)
    {
        if (Request.Forward.Nonlinear is not INonlinearOperator nonlinear)
        {
            return this;
        }

        var jacobian = new WeightedOperator(nonlinear.JacobianAt(model), Forward.Weighting);
        double[] data = Vectors.Sum(TrueResidual(model), 1, jacobian.Apply(model));
        if (!double.IsFinite(Vectors.SquaredNorm(data)))
        {
            throw new InputException(
                "The problem's response or its Jacobian is not finite at the latest model. Give bounds, or another start.");
        }

        return this with { Forward = jacobian, Data = data };
    }

    private DataWeighting Weighting(double[]? factors)
    {
        // A likelihood's errors change from step to step, and their level must not.
        double? level = Request.Method.Misfit is ILikelihood ? 1 : null;
        DataErrors errors = Request.Errors;
        return new(Request.Data.Values.Length, errors.Sigma, errors.Covariance, Request.Data.Trend, repeats, factors, errors.Found, level);
    }

    private double[] Weigh(DataWeighting weighting)
    {
        double[] values = Request.Data.Values;
        double[] data = Request.Data.Trend is Trend trend ? Vectors.Difference(values, trend.Before(values, weighting)) : [.. values];
        weighting.Apply(data);
        return data;
    }
}
