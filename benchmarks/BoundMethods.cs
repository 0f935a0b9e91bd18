using System.Diagnostics;
using Chi2Plugins.Engine;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Benchmarks;

/// <summary>Shows what each method for bounds is needed for, by solving the same steps with the others alone.</summary>
internal static class BoundMethods
{
    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);

    public static void Run()
    {
        string examples = Bench.InCheckout("examples");
        Compare("A profile", Steps($"Problem:Data={examples}/profile.csv"));
        Compare("A map", Steps($"Problem:Data={examples}/map.csv", "Solver:Path=large"));
        foreach (string noise in (string[])["1e-2", "1e-9"])
        {
            Compare($"Noise of {noise}", [
                .. from name in (string[])["gravity1d", "shaw", "phillips", "deriv2", "baart", "foxgood"]
                   from order in (int[])[0, 1, 2]
                   from step in Steps($"Problem={name}", $"Stabilizer:Order={order}", $"Noise:OfMax={noise}")
                   select step]);
        }
    }

    private static void Compare(string title, (Quadratic Problem, AlphaChoice Alpha)[] steps)
    {
        void Try(string name, Func<Quadratic, AlphaChoice, double[], Minimum> method)
        {
            long start = Stopwatch.GetTimestamp();
            int solved = steps.Count(step => method(step.Problem, step.Alpha, new double[step.Problem.Centre.Length]).Converged);
            Console.WriteLine($"    {name,-32}{solved,3} of {steps.Length} in {Stopwatch.GetElapsedTime(start).TotalSeconds:F3} s");
        }

        Console.WriteLine($"  {title}");
        Try("All, to warm up", (problem, alpha, zero) => new Constraining().Solve(problem, alpha, zero, dual: null));
        Try("All", (problem, alpha, zero) => new Constraining().Solve(problem, alpha, zero, dual: null));
        Try("The dual methods alone", (problem, alpha, zero) =>
            Constraining.SolveQuickly(problem, alpha.Subproblem, alpha.Lambda, zero, null));
        Try("Interior points alone", (problem, alpha, zero) => InteriorPoint.Minimize(problem, alpha.Lambda, zero));
        Try("Active sets alone", (problem, alpha, zero) => ActiveSetMethod.Polish(problem, alpha.Lambda, new(zero, Converged: false)));
    }

    /// <summary>The first step of an inversion for a model that is not negative, with the α that the default chooses for it.</summary>
    private static (Quadratic, AlphaChoice)[] Steps(params string[] settings)
    {
        var pairs = settings.Append("Model:Lower=0").Select(setting => setting.Split('=', 2));
        var plan = new RunPlan(
            Settings.From(pairs.Select(pair => KeyValuePair.Create(pair[0], (string?)pair[1])), "a suite"), Catalog);
        Problem request = plan.Prepare(plan.Load(default)).Sets[0].Drawn(draw: 0).Problem;

        var weighted = new WeightedProblem(request);
        Iterate start = StartingModels.Reference(weighted);
        Quadratic problem = weighted.Pose(Penalization.Next(weighted, start), start.Reference, start);
        return [(problem, new Estimation(request, problem.Unbounded(), start).Choose())];
    }
}
