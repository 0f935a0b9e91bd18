using Chi2Plugins.Engine;
using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;
using MathNet.Numerics.Distributions;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the default recipe against the published one on random bodies, with bounds that are right, loose and absent.</summary>
internal static class FocusingAccuracy
{
    private const int BodiesPerFamily = 60;
    private static readonly (double Relative, double OfNorm)[] NoiseLevels = [(0.01, 0.001), (0.03, 0.005), (0.05, 0.01)];

    public static void Run()
    {
        // The defaults were chosen on the seeds 1 to 3.
        var random = new Random(1000);
        Survey[] surveys = [.. Bodies.Families.SelectMany(family => Enumerable.Range(0, BodiesPerFamily)
            .Select(i => Observe(Bodies.Draw(family, random), NoiseLevels[i % NoiseLevels.Length], random)))];
        foreach ((string title, double slack) in ((string, double)[])[("right", 1), ("twice too wide", 2),
            ("absent", double.PositiveInfinity)])
        {
            (double Error, double Misfit)[] ours = Solve("default", surveys, slack), theirs = Solve("published", surveys, slack);
            double error = ours.Average(run => run.Error), published = theirs.Average(run => run.Error);
            Console.WriteLine(
                $"  bounds {title}: error {error:F3}, published {published:F3}, ratio {error / published:F2}, "
                + $"χ²/m {ours.Average(run => run.Misfit):F2}");
            Console.WriteLine("    " + string.Join(", ", Bodies.Families.Zip(ours.Chunk(BodiesPerFamily), theirs.Chunk(BodiesPerFamily))
                .Select(family => $"{family.First} {family.Second.Sum(run => run.Error) / family.Third.Sum(run => run.Error):F2}")));
        }
    }

    private static Survey Observe(Body body, (double Relative, double OfNorm) noise, Random random)
    {
        double[] sigma = Array.ConvertAll(
            body.Data, datum => (noise.Relative * Math.Abs(datum)) + (noise.OfNorm * Vectors.Norm(body.Data)));
        return new Survey(body, [.. body.Data.Zip(sigma, (datum, deviation) => Normal.Sample(random, datum, deviation))], sigma);
    }

    private static (double Error, double Misfit)[] Solve(string recipe, Survey[] surveys, double slack)
    {
        Dictionary<int, PreparedInversion> inversions = Bodies.Grids.ToDictionary(grid => grid.Columns, grid =>
        {
            RunPlan plan = Bodies.Plan(grid.Columns, grid.Layers, 1, new() { ["Recipe"] = recipe, ["Problem:Sigma"] = "1" });
            return plan.Prepare(plan.Load(default)) with { Interprets = false };
        });
        return [.. surveys.AsParallel().AsOrdered().Select(survey =>
        {
            double[] truth = survey.Body.Truth;
            double[]? Bound(double value) => double.IsFinite(slack) ? [.. truth.Select(_ => slack * value)] : null;
            PreparedInversion inversion = inversions[survey.Body.Columns];
            PreparedSet set = inversion.Sets[0];
            set = set with
            {
                Definition = set.Definition with { Data = survey.Data, Sigma = survey.Sigma, Synthetic = null },
                Problem = set.Problem with
                {
                    Prior = set.Problem.Prior with { Lower = Bound(survey.Body.Lower), Upper = Bound(survey.Body.Upper) },
                },
            };
            Solution solution = (inversion with { Sets = [set] }).Solve(0, null, default).Solution;
            return (Vectors.Norm(Vectors.Difference(solution.Model, truth)) / Vectors.Norm(truth), solution.MisfitPerDatum);
        })];
    }

    private sealed record Survey(Body Body, double[] Data, double[] Sigma);
}
