using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the default estimator against the best α for each draw, which is found with the truth in hand.</summary>
internal static class AutoAccuracy
{
    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);

    public static void Run()
    {
        foreach (bool hideSigma in (bool[])[false, true])
        {
            List<Score> scores = ScoreAll(draws: 1000, hideSigma);
            foreach (Score[] row in scores.Chunk(6))
            {
                Console.WriteLine($"  {row[0].Problem,-10}{string.Concat(row.Select(score => $"{score.Ratio,6:F2}"))}");
            }

            Console.WriteLine(
                $"  σ {(hideSigma ? "hidden" : "given")}: mean error is {scores.Average(score => score.Ratio):F3} times the best; "
                + $"{scores.Sum(score => score.BlowUps)} blow-ups; guarded in {scores.Average(score => score.Guarded):P1}. "
                + "Columns: orders 0, 1, 2, each at 1% and 10% noise.\n");
        }
    }

    public static List<Score> ScoreAll(int draws, bool hideSigma) =>
    [
        .. from problem in (string[])["gravity1d", "shaw", "phillips", "deriv2", "baart", "foxgood"]
           from order in (string[])["0", "1", "2"]
           from noise in (string[])["0.01", "0.1"]
           select Measure(problem, draws, new()
           {
               ["Problem"] = problem,
               ["Stabilizer:Order"] = order,
               ["Noise:OfMax"] = noise,
               ["Noise:HideSigma"] = hideSigma.ToString(),
           }),
    ];

    private static Score Measure(string name, int draws, Dictionary<string, string?> settings)
    {
        var plan = new RunPlan(Settings.From(settings, "the benchmark"), Catalog);
        ProblemDefinition problem = plan.Load(default);
        PreparedInversion inversion = plan.Prepare(problem) with { Cache = new FactorCache() };

        int n = problem.Mesh.Count;
        var context = new StabilizerContext
        {
            Mesh = problem.Mesh,
            CellWeights = [.. Enumerable.Repeat(1.0, n)],
            Model = new double[n],
            PreviousModel = new double[n]
        };
        var penalty = new PenaltyMatrix(inversion.Sets[0].Problem.Prior.Stabilizer.NextPenalty(context));
        var form = new StandardForm(
            new(problem.Operator, new(problem.Data.Length, null, null)), penalty, [.. Enumerable.Range(0, n)],
            columns => RidgeFactorizations.Precise(columns, default));
        double top = form.Project(problem.Data).Gamma[0], size = Vectors.Norm(problem.Truth);
        var range = new Spectrum([1e3 * top, 1e-8 * top], [0, 0]);

        (double Error, double Best, bool IsGuarded)[] runs = [.. ParallelEnumerable.Range(0, draws).Select(draw =>
        {
            InversionResult result = inversion.Solve(draw, null, default);
            double ErrorAt(double damping) =>
                Vectors.Norm(Vectors.Difference(form.Solve(result.Problem.Data, damping), problem.Truth)) / size;
            bool isGuarded = result.Solution.History[^1].Status == EstimateStatus.Guarded;
            return (result.RelativeError!.Value, ErrorAt(range.Minimize("", ErrorAt).Alpha), isGuarded);
        })];
        return new Score(
            name, runs.Sum(run => run.Error) / runs.Sum(run => run.Best), runs.Count(run => run.Error > Math.Max(1, 3 * run.Best)),
            runs.Average(run => run.IsGuarded ? 1.0 : 0));
    }

    /// <param name="Problem">The test problem.</param>
    /// <param name="Ratio">The mean error over the mean of the least possible errors.</param>
    /// <param name="BlowUps">The draws with an error above both 1 and three times the least possible.</param>
    /// <param name="Guarded">The share of the draws in which the guard chose α.</param>
    internal sealed record Score(string Problem, double Ratio, int BlowUps, double Guarded);
}
