using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>What every step of an inversion shares: the weighted data and operator, the bounds and the reference model.</summary>
internal sealed class WeightedProblem
{
    private readonly CancellationToken cancellation;
    private readonly DataWeighting weighting;
    private readonly WeightedOperator forward;
    private readonly double[] data;

    public WeightedProblem(InversionRequest request, CancellationToken cancellation)
    {
        (Request, this.cancellation) = (request, cancellation);
        Mesh mesh = request.Mesh;
        weighting = new DataWeighting(request.Data.Length, request.Sigma, request.Covariance, request.Trend, Repeats(request));
        forward = new WeightedOperator(request.Operator, weighting);
        data = request.Trend is Trend trend
            ? Vectors.Difference(request.Data, trend.Before(request.Data, weighting))
            : [.. request.Data];
        weighting.Apply(data);
        Box = Box.Create(mesh.Count, request.Lower, request.Upper);
        Reference = request.Reference ?? new double[mesh.Count];
        CellWeights = new double[mesh.Count];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            CellWeights[cell] = (request.CellWeights?[cell] ?? 1) * Math.Sqrt(mesh.RelativeVolume(cell));
        }
    }

    public InversionRequest Request { get; }

    public Box Box { get; }

    public double[] Reference { get; }

    /// <summary>The problem's weights times the roots of the cells' volumes.</summary>
    public double[] CellWeights { get; }

    /// <summary>The standard deviation of the weighted data; null when none was given.</summary>
    public double? Sigma => weighting.Sigma;

    public double[] Residual(double[] model) => Vectors.Difference(data, forward.Apply(model));

    /// <summary>The shared factorizations, for as long as the penalty does not depend on the data.</summary>
    public FactorCache? CacheFor(Iterate iterate) => iterate.IsAtReference || !Request.Stabilizer.Reweights ? Request.Cache : null;

    /// <summary>The problem of the step after an iterate. It keeps to the path of the steps before it.</summary>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="centre">The model that the penalty pulls towards.</param>
    /// <param name="iterate">The iterate.</param>
    public Quadratic Pose(PenaltyMatrix penalty, double[] centre, Iterate iterate)
    {
        SolutionPath path = iterate.Last?.Problem.Path ?? SolutionPath.For(Request, penalty, Box);
        return new Quadratic(forward, Residual(centre), penalty, centre, Box.Around(centre), path, cancellation)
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
        var predicted = new double[data.Length];
        Request.Operator.Apply(model, predicted);
        double[]? trend = Request.Trend?.After(Request.Data, predicted, weighting);
        return (trend is null ? predicted : Vectors.Sum(predicted, 1, trend), trend);
    }

    /// <summary>Stated errors are taken at their word, so copies are sought only where there are none.</summary>
    private static (int Copy, int Original)[] Repeats(InversionRequest request)
    {
        if (request.Sigma is not null || request.Covariance is not null)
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
