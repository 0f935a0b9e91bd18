using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The fit of a data set that has no companions.</summary>
internal sealed class LoneFit(PassFit fit) : DataFit
{
    private readonly Lazy<double[]?> regional = new(() => fit.Tuned.Predict(fit.Model).Regional);

    public override double[] Response => field ??= fit.Tuned.Response(fit.Model);

    public override double[]? Regional => regional.Value;

    public override double Misfit => Vectors.SquaredNorm(fit.State.Iterate.Last!.Residual);

    public override double Freedom => fit.State.Iterate.Last!.Alpha.ResidualFreedom;

    public override StepResidual Residual { get; } = new LastResidual(fit, fit.State.Iterate.Last!);

    private sealed class LastResidual(PassFit fit, Step step) : StepResidual
    {
        public override double[] Values => field ??= Weighting.Colour(step.Move.Residual);

        public override double[] Response => field ??= Weighting.Colour(step.Problem.Operator.Apply(step.Move.Model));

        public override double[][] Parts => field ??= Weighting.Parts(Values);

        public override double[][] FreeShapes => [.. Weighting.Removed.Select(Weighting.Colour)];

        public override double[] RelativeVariances => Weighting.Variances;

        public override bool TakesMostFreedom => step.TakesMostFreedom;

        private DataWeighting Weighting => step.Problem.Operator.Weighting;

        public override double[] Missed(double[] noise)
        {
            double[] projected = [.. noise];
            Weighting.Project(projected);
            return Weighting.Colour(step.Kernel().Missed(projected, step.Alpha.Lambda));
        }

        public override SlopeFit Test(Slope[] slopes) => VariableProjection.Test(slopes, fit.Tuned, fit.State.Iterate);
    }
}
