using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>What every step of an inversion shares: the weighted data and operator, the bounds and the reference model.</summary>
internal sealed class WeightedProblem
{
    private readonly InversionRequest request;
    private readonly CancellationToken cancellation;
    private readonly DataWeighting weighting;
    private readonly WeightedOperator forward;
    private readonly double[] data;

    public WeightedProblem(InversionRequest request, CancellationToken cancellation)
    {
        (this.request, this.cancellation) = (request, cancellation);
        Mesh mesh = request.Mesh;
        weighting = new DataWeighting(request.Sigma, request.Covariance, request.Regional);
        forward = new WeightedOperator(request.Operator, weighting);
        data = request.Regional is Regional regional
            ? Vectors.Difference(request.Data, regional.Before(request.Data, weighting))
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

    public Box Box { get; }

    public double[] Reference { get; }

    /// <summary>The problem's weights times the roots of the cells' volumes.</summary>
    public double[] CellWeights { get; }

    /// <summary>The standard deviation of the weighted data; null when none was given.</summary>
    public double? Sigma => weighting.Sigma;

    public double[] Residual(double[] model) => Vectors.Difference(data, forward.Apply(model));

    /// <summary>One step's problem.</summary>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="centre">The model that the penalty pulls towards.</param>
    /// <param name="path">How it is to be solved.</param>
    public Quadratic Pose(PenaltyMatrix penalty, double[] centre, SolutionPath path) => new(
        forward, Residual(centre), penalty, Box.Around(centre), path.Order, !request.Stabilizer.Reweights && !path.IsLarge, cancellation)
    {
        Stencil = path.IsLarge ? SolutionPath.StencilOf(penalty, request.Mesh) : null,
    };

    /// <summary>centre + x within the box, with cells that reach a bound exactly on it despite rounding.</summary>
    public double[] ModelAt(double[] x, Quadratic step, double[] centre)
    {
        double[] model = Vectors.Sum(centre, 1, x);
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

    /// <summary>The unweighted data that a model predicts with the regional field, and that field.</summary>
    public (double[] Total, double[]? Regional) Predict(double[] model)
    {
        var predicted = new double[data.Length];
        request.Operator.Apply(model, predicted);
        double[]? regional = request.Regional?.After(request.Data, predicted, weighting);
        return (regional is null ? predicted : Vectors.Sum(predicted, 1, regional), regional);
    }
}
