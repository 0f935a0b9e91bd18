namespace Chi2Plugins.Problems;

[Problem("phillips", "Test problem of Phillips, by the midpoint rule. Mildly ill-posed.")]
internal sealed class PhillipsProblem() : FredholmProblem(-6, 6)
{
    protected override double Kernel(double s, double t) => Solution(s - t);

    protected override double Solution(double t) => Math.Abs(t) < 3 ? 1 + double.CosPi(t / 3) : 0;
}
