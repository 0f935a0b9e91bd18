namespace Chi2Plugins.Problems;

[Problem("deriv2", "Test problem: the second derivative, by the midpoint rule. Mildly ill-posed.")]
internal sealed class Deriv2Problem() : FredholmProblem(0, 1)
{
    protected override double Kernel(double s, double t) => Math.Min(s, t) * (Math.Max(s, t) - 1);

    protected override double Solution(double t) => t;
}
