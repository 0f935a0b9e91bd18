namespace Chi2Plugins.Problems;

[Problem("gravity1d", "Test problem: the gravity of a buried line of mass. Severely ill-posed.")]
internal sealed class Gravity1DProblem() : FredholmProblem(0, 1)
{
    public override Gravity1DOptions Options { get; } = new() { Size = 3200 };

    protected override double Kernel(double s, double t) =>
        Options.Depth / Math.Pow((Options.Depth * Options.Depth) + ((s - t) * (s - t)), 1.5);

    protected override double Solution(double t) => double.SinPi(t) + (0.5 * double.SinPi(2 * t));

    protected override ILinearOperator Discretize(double[] t, double h, int step) =>
        new ToeplitzOperator([.. Enumerable.Range(1 - t.Length, (2 * t.Length) - 1).Select(offset => h * Kernel(0, offset * h))], step);
}

internal sealed class Gravity1DOptions : FredholmOptions
{
    [Description("The depth of the line. A deeper one is harder to recover.")]
    [Range(1e-3, 1e3)]
    public double Depth { get; set; } = 0.75;
}
