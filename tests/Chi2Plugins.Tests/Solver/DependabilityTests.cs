using Chi2Plugins.Benchmarks;
using Chi2Plugins.Engine;
using Chi2Plugins.Estimators;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class DependabilityTests
{
    [Test]
    public void Auto_comes_close_to_the_best_alpha_and_never_blows_up([Values] bool hideSigma)
    {
        var scores = AutoAccuracy.ScoreAll(draws: 40, hideSigma);

        Assert.That(scores.Average(score => score.Ratio), Is.InRange(1, 1.4));
        Assert.That(scores.Sum(score => score.BlowUps), Is.Zero);
        Assert.That(scores.Average(score => score.Guarded), Is.LessThan(0.05));
    }

    [Test]
    public void The_guard_seldom_overrules_auto_on_noisy_surveys([Values("bodies", "tikhonov", "tv")] string stabilizer)
    {
        InversionResult[] results = Cases.Draws(
            40, "Problem=gravity2d", $"Problem:Stations={Repository.Root}/examples/bodies/stations.csv", $"Stabilizer={stabilizer}",
            $"Problem:Bodies={Repository.Root}/examples/suite/two-bodies.csv", "Noise:OfMax=0.05");
        Assert.That(results.Count(result => result.Findings.Any(finding => finding.Code == "guarded")), Is.LessThan(2));
    }

    [Test]
    public void Auto_infers_the_noise_level_and_says_so()
    {
        InversionResult result = Draws("Problem=phillips Noise:OfMax=0.05 Noise:HideSigma=true", 1).Single();

        // The data peak at 9, and 200 of them fix σ to about 5%.
        Assert.That(result.Solution.InferredSigma, Is.EqualTo(0.45).Within(15).Percent);
        Assert.That(result.Warnings, Has.One.Contains("inferred"));
    }

    [Test]
    public void The_guard_stops_blow_ups_and_says_when_it_acts([Values("upre", "gcv", "chi2", "mdp", "lcurve", "ncp")] string rule)
    {
        string settings = $"Problem=gravity1d Problem:Size=100 Noise:OfMax=0.01 Estimator={rule}";
        InversionResult[] guarded = Draws(settings, 100), free = Draws(settings + " Estimator:Guard=false", 100);

        Assert.That(guarded.Max(result => result.RelativeError), Is.LessThan(0.6));
        Assert.That(free.Max(result => result.RelativeError), rule is "lcurve" or "ncp" ? Is.Positive : Is.GreaterThan(3));
        foreach ((InversionResult held, InversionResult loose) in guarded.Zip(free))
        {
            Assert.That(held.Warnings.Any(warning => warning.Contains("guard")), Is.EqualTo(held.Solution.Alpha != loose.Solution.Alpha));
        }
    }

    [Test]
    public void The_guard_leaves_a_mildly_ill_posed_problem_alone() => Assert.That(
        Draws("Problem=tomo Problem:Side=24 Stabilizer:Order=1 Estimator=upre", 10).Select(result => result.Solution.History[0].Status),
        Is.All.EqualTo(EstimateStatus.Found));

    [Test]
    public void The_periodogram_of_an_impulse_is_white_and_that_of_a_wave_is_not()
    {
        double[] wave = [.. Enumerable.Range(0, 8).Select(i => double.CosPi(i / 4.0))];

        Assert.That(PeriodogramEstimator.DistanceFromWhite([1, 0, 0, 0, 0, 0, 0, 0]), Is.Zero.Within(1e-14));
        Assert.That(PeriodogramEstimator.DistanceFromWhite(wave), Is.EqualTo(Math.Sqrt(9 + 4 + 1) / 4).Within(1e-14));
    }

    [Test]
    public void Sharing_a_factorization_changes_no_number()
    {
        SmallProblem request = Cases.TikhonovReference(2) with { Estimator = new GcvEstimator() };
        var cache = new FactorCache();
        Cases.Solve(Cases.TikhonovReference(1) with { Operator = request.Operator, Estimator = request.Estimator, Cache = cache });
        Cases.Solve(request with { Data = [.. request.Data.Reverse()], Cache = cache });

        Assert.That(Cases.Solve(request with { Cache = cache }).Model, Is.EqualTo(Cases.Solve(request).Model));
    }

    private static InversionResult[] Draws(string settings, int count) => Cases.Draws(count, settings.Split(' '));

    [Test]
    public void Slight_noise_is_inferred_where_the_data_far_outnumber_the_cells()
    {
        var random = new Random(1);
        var g = Cases.Gaussian(300, 40, random);
        var request = Cases.Request(g, (g * Cases.Gaussian(40, random)) + (1e-3 * Cases.Gaussian(300, random)));
        Assert.That(
            Cases.Solve(request with { Sigma = null, Estimator = new AutoEstimator() }).InferredSigma,
            Is.EqualTo(1e-3).Within(15).Percent);
    }
}
