using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The weighted data and operator of a step, with the bounds and the reference model that all steps share.</summary>
internal sealed record WeightedProblem
{
    /// <summary>The least weight that a misfit can give a datum, so that its residual can still be told from the weighted one.</summary>
    private const double LeastWeight = 1e-12;

    private readonly CancellationToken cancellation;
    private readonly (int Copy, int Original)[] repeats;

    public WeightedProblem(InversionRequest request, CancellationToken cancellation)
    {
        (Request, this.cancellation, repeats) = (request, cancellation, Repeats(request));
        Forward = new WeightedOperator(request.Operator, Weighting(factors: null));
        Data = Observed = Weigh(Forward.Weighting);
        Mesh mesh = request.Mesh;
        Box = Box.Create(mesh.Count, request.Lower, request.Upper);
        Reference = request.Reference ?? new double[mesh.Count];
        CellWeights = new double[mesh.Count];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            CellWeights[cell] = (request.CellWeights?[cell] ?? 1) * Math.Sqrt(mesh.RelativeVolume(cell));
        }
    }

    public InversionRequest Request { get; }

    public Box Box { get; init; }

    public double[] Reference { get; }

    /// <summary>The problem's weights times the roots of the cells' volumes.</summary>
    public double[] CellWeights { get; }

    /// <summary>The standard deviation of the weighted data; null when none was given.</summary>
    public double? Sigma => Forward.Weighting.Sigma;

    private WeightedOperator Forward { get; init; }

    /// <summary>The weighted data, less any trend.</summary>
    private double[] Observed { get; init; }

    /// <summary>What the operator is to explain: for a nonlinear problem, those less the constant term of its linearization.</summary>
    private double[] Data { get; init; }

    /// <summary>The response that was computed last. A step's own is wanted again, to linearize about its model.</summary>
    private StrongBox<(double[]? Model, double[] Data)> Latest { get; } = new();

    /// <summary>The roots of a robust misfit's weights; null for least squares.</summary>
    private double[]? Factors { get; init; }

    /// <summary>The problem for the step after an iterate: with the misfit's new weights, and linearized about the model.</summary>
    public WeightedProblem At(Iterate iterate)
    {
        cancellation.ThrowIfCancellationRequested();
        return Reweighted(iterate).LinearizedAt(iterate.Model);
    }

    /// <summary>The weighted residual of the linear problem.</summary>
    public double[] Residual(double[] model) => Vectors.Difference(Data, Forward.Apply(model));

    /// <summary>That of a nonlinear problem itself.</summary>
    public double[] TrueResidual(double[] model)
    {
        double[] response = [.. Response(model)];
        Forward.Weighting.Apply(response);
        return Vectors.Difference(Observed, response);
    }

    /// <summary>A weighted residual without the misfit's weights.</summary>
    public double[] Unweighted(double[] residual) => Factors is null ? residual : [.. residual.Zip(Factors, (value, by) => value / by)];

    /// <summary>A step's χ², less any bad readings if the misfit is robust.</summary>
    public double Misfit(Step step) => Request.IsRobust
        ? PlainMisfit.Of(Unweighted(step.Residual), step.Alpha.Sigma is null ? RobustScale.Of(this, step) : 1, Request.Neighbours)
        : Vectors.SquaredNorm(step.Residual);

    /// <summary>The shared factorizations, for as long as the problem does not depend on the data.</summary>
    public FactorCache? CacheFor(Iterate iterate) =>
        Factors is null && Request.Nonlinear is null && (iterate.IsAtReference || !Request.Stabilizer.Reweights) ? Request.Cache : null;

    /// <summary>The problem of the step after an iterate. It keeps to the path of the steps before it.</summary>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="centre">The model that the penalty pulls towards.</param>
    /// <param name="iterate">The iterate.</param>
    public Quadratic Pose(PenaltyMatrix penalty, double[] centre, Iterate iterate)
    {
        SolutionPath path = iterate.Last?.Problem.Path ?? SolutionPath.For(Request, penalty, Box);
        return new Quadratic(Forward, Residual(centre), penalty, centre, Box.Around(centre), path, cancellation)
        {
            Stencil = path.IsLarge ? ChebyshevInverse.StencilFor(penalty, Request.Mesh, Box.Unfixed(path.Order)) : null,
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

    /// <summary>The unweighted data that a model predicts with the trend, and that trend.</summary>
    public (double[] Total, double[]? Trend) Predict(double[] model)
    {
        double[] predicted = Response(model);
        double[]? trend = Request.Trend?.After(Request.Data, predicted, Forward.Weighting);
        return (trend is null ? predicted : Vectors.Sum(predicted, 1, trend), trend);
    }

    private double WeightOf(double deviation) => Request.Misfit!.Weight(deviation) is >= 0 and <= 1 and double weight
        ? Math.Max(weight, LeastWeight)
        : throw new ArithmeticException(FormattableString.Invariant(
            $"The misfit gave the weight {Request.Misfit.Weight(deviation)} for a residual of {deviation:G3}. It must lie from 0 to 1."));

    private WeightedProblem Reweighted(Iterate iterate)
    {
        double[]? deviations = iterate.Last is Step last ? Unweighted(last.Residual) : Request.Deviations ?? Request.Suspicions;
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
        DataWeighting weighting = Weighting(factors);
        double[] data = Weigh(weighting);
        return this with { Forward = new WeightedOperator(Request.Operator, weighting), Observed = data, Data = data, Factors = factors };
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

    private double[] Response(double[] model)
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

    private DataWeighting Weighting(double[]? factors) =>
        new(Request.Data.Length, Request.Sigma, Request.Covariance, Request.Trend, repeats, factors);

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
        if (request.HasErrors)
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
