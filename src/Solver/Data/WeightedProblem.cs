using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The weighted data and operator of a step, with the bounds and the reference model that all steps share.</summary>
internal sealed record WeightedProblem
{
    /// <summary>The least weight that a misfit can give a datum, so that its residual can still be told from the weighted one.</summary>
    private const double LeastWeight = 1e-12;

    private readonly (int Copy, int Original)[] repeats;

    public WeightedProblem(InversionRequest request, CancellationToken cancellation)
    {
        (Request, Cancellation, repeats) = (request, cancellation, Repeats(request));
        Forward = new WeightedOperator(request.Operator, Weighting(factors: null));
        Data = Observed = Weigh(Forward.Weighting);
        Box = Box.Create(request.Mesh.Count, request.Lower, request.Upper);
        Reference = request.Reference ?? new double[request.Mesh.Count];
        CellWeights = WeightsOf(request);
    }

    public InversionRequest Request { get; private init; }

    public CancellationToken Cancellation { get; }

    public Box Box { get; init; }

    public double[] Reference { get; }

    /// <summary>The problem's weights times the roots of the cells' volumes.</summary>
    public double[] CellWeights { get; private init; }

    /// <summary>The standard deviation of the weighted data; null when none was given.</summary>
    public double? Sigma => Forward.Weighting.Sigma;

    /// <summary>The data that only copy others.</summary>
    public IEnumerable<int> Copies => repeats.Select(repeat => repeat.Copy);

    public WeightedOperator Forward { get; private init; }

    /// <summary>The weighted data, less any trend.</summary>
    public double[] Observed { get; private init; }

    /// <summary>What the operator is to explain: for a nonlinear problem, those less the constant term of its linearization.</summary>
    private double[] Data { get; init; }

    /// <summary>The response that was computed last. A step's own is wanted again, to linearize about its model.</summary>
    private StrongBox<(double[]? Model, double[] Data)> Latest { get; } = new();

    /// <summary>The roots of a robust misfit's weights; null for least squares.</summary>
    private double[]? Factors { get; init; }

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
        if (Request.Operator is not ITunableOperator tunable || iterate.Last is null)
        {
            return this;
        }

        DataWeighting plain = Forward.Weighting.Freeing([]);
        double[][] slopes = VariableProjection.Shapes(tunable.Slopes(iterate.Model), plain);
        tunable = tunable.Tuned(VariableProjection.Fit(slopes, plain, WeightedBy(plain).Residual(iterate.Model), iterate.Noise).Steps, staysFree);
        return (this with { Request = Request with { Operator = tunable } }).WeightedBy(staysFree ? plain.Freeing(slopes) : plain);
    }

    /// <summary>The same problem under other errors.</summary>
    public WeightedProblem Under(ErrorModel errors)
    {
        InversionRequest request = Request with { Errors = errors };
        return (this with { Request = request, CellWeights = WeightsOf(request) }).WeightedBy(factors: null);
    }

    public WeightedProblem Under(IStabilizer stabilizer) =>
        this with { Request = Request with { Stabilizer = stabilizer, ErrorSearch = null, Cache = null } };

    /// <summary>The weighted residual of the linear problem.</summary>
    public double[] Residual(double[] model) => Vectors.Difference(Data, Forward.Apply(model));

    /// <summary>That of a nonlinear problem itself.</summary>
    public double[] TrueResidual(double[] model)
    {
        double[] response = [.. Response(model)];
        Forward.Weighting.Apply(response);
        return Vectors.Difference(Observed, response);
    }

    /// <summary>A step's χ², less any bad readings if the misfit is robust.</summary>
    public double Misfit(Step step) => Request.IsRobust
        ? PlainMisfit.Of(step.WhiteResidual, step.Alpha.Sigma is null ? RobustScale.Of(step) : 1, Request.Neighbours)
        : Vectors.SquaredNorm(step.Residual);

    /// <summary>The shared factorizations, for as long as the problem does not depend on the data.</summary>
    public FactorCache? CacheFor(Iterate iterate) =>
        Factors is null && (iterate.IsAtReference || !Request.Reweights)
        && Request is { Nonlinear: null, Operator: not ITunableOperator, Misfit: not ILikelihood, Errors: null or { Terms: [] } }
            ? Request.Cache
            : null;

    /// <summary>The problem of the step after an iterate. It keeps to the path of the steps before it.</summary>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="centre">The model that the penalty pulls towards.</param>
    /// <param name="iterate">The iterate.</param>
    public Quadratic Pose(PenaltyMatrix penalty, double[] centre, Iterate iterate)
    {
        SolutionPath path = iterate.Last?.Problem.Path ?? SolutionPath.For(Request, penalty, Box);
        return new Quadratic(Forward, Residual(centre), penalty, centre, Box.Around(centre), path, Cancellation)
        {
            LikelyDamping = iterate.Last?.Alpha.Lambda ?? (Request.AlphaOptions.Alpha * (Sigma ?? 1)),
            Stencil = path.IsLarge && penalty.Absolute is null
                ? ChebyshevInverse.StencilFor(penalty, Request.Mesh, Box.Unfixed(path.Order))
                : null,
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

        return double.IsFinite(Vectors.SquaredNorm(model))
            ? Box.Clip(model)
            : throw new InputException(
                "The model overflowed. Rescale the data, their errors or the operator so that they are nearer to 1.");
    }

    public double Mass(double[] departure) => departure.Select((value, cell) => Math.Abs(value) * Request.Mesh.RelativeVolume(cell)).Sum();

    public Prediction Predict(double[] model)
    {
        double[] response = Response(model);
        double[]? trend = Request.Trend?.After(Request.Data, response, Forward.Weighting);
        double[] explained = trend is null ? response : Vectors.Sum(response, 1, trend);
        double[][] parts = Forward.Weighting.Parts(Vectors.Difference(Request.Data, explained));
        return Prediction.Of(explained, trend, (Request.Errors?.Terms ?? []).Zip(parts, (sized, part) => (sized.Term, part)));
    }

    public static double[] WeightsOf(InversionRequest request)
    {
        double power = request.Errors?.Terms.Select(sized => sized.Term.WeightingPower).DefaultIfEmpty(1).Min() ?? 1;
        double[] weights = new double[request.Mesh.Count];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] = Math.Pow(request.CellWeights?[cell] ?? 1, power) * Math.Sqrt(request.Mesh.RelativeVolume(cell));
        }

        return weights;
    }

    private double WeightOf(double deviation) => Request.Misfit!.Weight(deviation) is >= 0 and <= 1 and double weight
        ? Math.Max(weight, LeastWeight)
        : throw new ArithmeticException(FormattableString.Invariant(
            $"The misfit gave the weight {Request.Misfit.Weight(deviation)} for a residual of {deviation:G3}. It must lie from 0 to 1."));

    private WeightedProblem Reweighted(Iterate iterate)
    {
        if (Request.Misfit is ILikelihood && iterate.Last is not null)
        {
            // Full steps can swing, as where a mean near zero gives a count a vast weight. So later ones go halfway.
            double[] sigma = Request.UnderLikelihood(Response(iterate.Model)).Sigma!;
            sigma = iterate.History.Count == 1 ? sigma : [.. sigma.Zip(Request.Sigma!, (next, last) => Math.Sqrt(next * last))];
            return (this with { Request = Request with { Sigma = sigma } }).WeightedBy(factors: null);
        }

        double[]? deviations = iterate.Last?.WhiteResidual ?? Request.Deviations ?? Request.Suspicions;
        if (!Request.IsRobust || deviations is null || (iterate.Last is not null && iterate.Sigma is null))
        {
            return this;
        }

        bool judgesNoise = Request is { HasErrors: false, AlphaOptions.Alpha: null }
            && (iterate.Sigma is null || Request.Nonlinear is not null);

        // While the noise is being judged, a wild reading is left with one standard deviation, so that it sways σ neither way.
        // A reading that its neighbours contradict keeps a low weight even if a cell beneath it comes to fit it (Mallows 1975).
        double[] factors = [.. deviations.Select((deviation, i) => judgesNoise && Math.Abs(deviation) > PlainMisfit.Wild
            ? 1 / Math.Abs(deviation)
            : Math.Sqrt(WeightOf(deviation) * WeightOf(Request.Suspicions?[i] ?? 0)))];
        return WeightedBy(factors);
    }

    private WeightedProblem WeightedBy(double[]? factors) => WeightedBy(Weighting(factors)) with { Factors = factors };

    private WeightedProblem WeightedBy(DataWeighting weighting)
    {
        double[] data = Weigh(weighting);
        return this with { Forward = new WeightedOperator(Request.Operator, weighting), Observed = data, Data = data };
    }

    private WeightedProblem LinearizedAt(double[] model)
    {
        if (Request.Nonlinear is null)
        {
            return this;
        }

        var jacobian = new WeightedOperator(Request.Nonlinear.JacobianAt(model), Forward.Weighting);
        double[] data = Vectors.Sum(TrueResidual(model), 1, jacobian.Apply(model));
        return double.IsFinite(Vectors.SquaredNorm(data))
            ? this with { Forward = jacobian, Data = data }
            : throw new InputException(
                "The problem's response or its Jacobian is not finite at the latest model. Give bounds, or another start.");
    }

    public double[] Response(double[] model)
    {
        if (Request.Nonlinear is null)
        {
            var data = new double[Data.Length];
            Request.Operator.Apply(model, data);
            return data;
        }

        Latest.Value = Latest.Value.Model == model ? Latest.Value : (model, [.. Request.Nonlinear.Response(model)]);
        return Latest.Value.Data;
    }

    /// <summary>A likelihood's errors change from step to step, and their level must not.</summary>
    private DataWeighting Weighting(double[]? factors) => new(
        Request.Data.Length, Request.Sigma, Request.Covariance, Request.Trend, repeats, factors, Request.Errors,
        level: Request.Misfit is ILikelihood ? 1 : null);

    private double[] Weigh(DataWeighting weighting)
    {
        double[] data = Request.Trend is Trend trend
            ? Vectors.Difference(Request.Data, trend.Before(Request.Data, weighting))
            : [.. Request.Data];
        weighting.Apply(data);
        return data;
    }

    /// <summary>Stated errors are taken at their word, so copies are sought only where there are none.</summary>
    private static (int Copy, int Original)[] Repeats(InversionRequest request)
    {
        if (request.StatesErrors)
        {
            return [];
        }

        (int Copy, int Original)[] repeats = RepeatedData.Find(request.Operator, request.Data);
        if (repeats.Length > 0)
        {
            Finding.Raise("repeated-data", $"{repeats.Length} of {request.Data.Length} data repeat others to the last digit, "
                + "and were counted once. If they are readings of their own, give the errors with --sigma.");
        }

        return repeats;
    }
}
