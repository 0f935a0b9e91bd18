namespace Chi2Plugins.Problems;

[Problem("baart", "Test problem of Baart, by the midpoint rule. Severely ill-posed.")]
internal sealed class BaartProblem() : FredholmProblem(0, Math.PI)
{
    // The data cover 0 to π/2, half the interval of t.
    protected override double Kernel(double s, double t) => Math.Exp(s / 2 * Math.Cos(t));

    protected override double Solution(double t) => Math.Sin(t);
}
