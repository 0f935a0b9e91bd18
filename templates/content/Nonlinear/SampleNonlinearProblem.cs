using Chi2Plugins;

/// <summary>A blurred view of the light that passes through an absorbing strip: d = B exp(−m), for an optical depth m.</summary>
[Problem("sample-name", "Optical depth from a blurred picture of the transmitted light.")]
internal sealed class SampleNonlinearProblem : IProblem, INonlinearOperator
{
    private const int Size = 80;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        double[] truth = [.. Enumerable.Range(0, Size).Select(cell => 1.5 * Math.Exp(-Math.Pow((cell - 30) / 9.0, 2)))];
        double[] data = Response(truth), start = new double[Size];
        return new ProblemDefinition
        {
            Nonlinear = this,
            StartingModel = start,
            Operator = JacobianAt(start),
            Mesh = Mesh.Indexed(Size),
            Data = data,

            // For measured data, leave out these two and give Sigma if you know it.
            Truth = truth,
            Synthetic = new SyntheticSurvey(data),
        };
    }

    public double[] Response(double[] model) =>
        [.. Enumerable.Range(0, Size).Select(pixel => model.Select((depth, cell) => Blur(pixel, cell) * Math.Exp(-depth)).Sum())];

    public ILinearOperator JacobianAt(double[] model) =>
        MatrixOperator.Create(Size, Size, (pixel, cell) => -Blur(pixel, cell) * Math.Exp(-model[cell]));

    private static double Blur(int pixel, int cell) => Math.Exp(-Math.Pow((pixel - cell) / 4.0, 2)) / 7;
}
