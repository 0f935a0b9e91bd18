namespace Chi2Plugins.Problems;

[Problem("shaw", "Test problem: restoring a 1D image. Severely ill-posed.")]
internal sealed class ShawProblem() : FredholmProblem(-Math.PI / 2, Math.PI / 2)
{
    protected override double Kernel(double s, double t) => Math.Pow((Math.Cos(s) + Math.Cos(t)) * Sinc(Math.Sin(s) + Math.Sin(t)), 2);

    protected override double Solution(double t) => (2 * Math.Exp(-6 * (t - 0.8) * (t - 0.8))) + Math.Exp(-2 * (t + 0.5) * (t + 0.5));

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
