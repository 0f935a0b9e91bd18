namespace Chi2Plugins.Problems;

[Problem("foxgood", "Test problem of Fox and Goodwin. Severely ill-posed.")]
internal sealed class FoxgoodProblem() : FredholmProblem(0, 1)
{
    protected override double Kernel(double s, double t) => double.Hypot(s, t);

    protected override double Solution(double t) => t;
}
