using Chi2Plugins.Numerics;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Stages;

/// <summary>Finds the likeliest sizes of the errors' terms, on a sample of the data.</summary>
/// <remarks>
/// The model's own term is too large to write down, so its part in the likelihood is taken by a round of stochastic EM.
/// The errors are the step's residual, plus whatever the fit has missed of the true model's data. One random draw stands for that.
/// </remarks>
internal sealed class ErrorFit
{
    /// <summary>Enough to fix the white noise to about 5%. The work grows as its cube.</summary>
    private const int SampleSize = 400;

    /// <summary>Correlated errors start as this share of the data's spread.</summary>
    private const double FirstShare = 0.12;

    /// <summary>
    /// White noise is at least this share of the correlated errors. No correlation is known well enough to trust the shortest wavelengths
    /// of smoothed data more than that.
    /// </summary>
    private const double Nugget = 0.25;

    /// <summary>The least white noise to infer for an estimator that names none, as a share of the anomaly's RMS.</summary>
    private const double UsualFloor = 0.01;

    /// <summary>The median of |a − b| for two normal errors with a standard deviation of 1.</summary>
    private static readonly double MedianStep = 0.6745 * Math.Sqrt(2);

    /// <summary>Which of a datum's nearest neighbours are sampled with it, so that short lengths show too.</summary>
    private static readonly int[] Companions = [0, 3, 11];

    private readonly Problem problem;
    private readonly int[] order, sample;

    /// <summary>The places in that order, so that the order of the file breaks no ties.</summary>
    private readonly NearestPoints points;

    /// <summary>From each of some data to its nearest neighbour, least first. Signal only adds to what white noise makes of them.</summary>
    private readonly double[] steps;

    private readonly double spread;
    private readonly Dictionary<ErrorTerm, CovarianceKernel> kernels = [];

    public ErrorFit(Problem problem)
    {
        this.problem = problem;
        double[] data = problem.Data.Values;
        double[][] places = problem.Errors.Terms.FirstOrDefault(term => term.Places is not null)?.Places
            ?? problem.Data.Stations
            ?? [[.. data.Select((_, i) => (double)i)]];
        order = PlaceOrder.Shuffled([.. places, data]);
        points = new NearestPoints(Array.ConvertAll(places, axis => Array.ConvertAll(order, datum => axis[datum])));

        IEnumerable<int> suspects = order.Where(datum => (problem.Data.Suspicions?[datum] ?? 0) != 0);
        sample = [.. order.SelectMany((_, rank) => Cluster(rank)).Except([.. RepeatedData.Copies(problem), .. suspects]).Take(SampleSize)];

        double[] values = Sampled(data);
        double mean = values.Average(), rounding = 1e-6 * Math.Max(Rms(values), StatedSigma?.Min() ?? 1e-100);
        spread = Math.Max(Rms(Array.ConvertAll(values, value => value - mean)), rounding);

        double StepAt(int rank) => Math.Abs(data[order[rank]] - data[order[points.Around(rank, 1).FirstOrDefault()]]);
        steps = [.. Enumerable.Range(0, sample.Length).Select(StepAt)];
    }

    private double[]? StatedSigma => problem.Errors.StatedSigma;

    /// <summary>
    /// White noise is less than the RMS step between neighbours. Without that limit, the smooth residual of a damped model would pass
    /// for noise, which would damp the model further.
    /// </summary>
    private double MostWhite => StatedSigma?.Average() ?? Math.Max(Floor(spread), Rms(steps));

    private double MostCorrelated => MostWhite / Nugget;

    /// <summary>Errors to start from. A regional field may be as large as the data.</summary>
    public ErrorModel Guess()
    {
        double correlated = Math.Min(FirstShare * spread, MostCorrelated);
        double scatter = OrderStatistics.Median(steps) / MedianStep;
        double white = StatedSigma?.Min() ?? Math.Max(Math.Max(Floor(spread), Nugget * correlated), scatter);
        SizedTerm Sized(ErrorTerm term) => term.Places is null
            ? new(term, term.IsRegional ? spread : white)
            : new(term, correlated, Math.Sqrt(term.Lengths.Shortest * term.Lengths.Longest));

        return new ErrorModel(white, [.. problem.Errors.Terms.Where(term => term.Levels is []).Select(Sized)])
        {
            Sought = problem.Errors.Terms,
            Factors = problem.Errors.Terms.Count > 0 ? WithoutSuspects() : null,
        };
    }

    /// <summary>The likeliest errors, given a step that was taken under others.</summary>
    /// <param name="errors">The errors of that step.</param>
    /// <param name="step">What it left of the data.</param>
    /// <param name="round">Seeds the random draw.</param>
    public ErrorModel Improve(ErrorModel errors, StepResidual step, int round)
    {
        double floor = Floor(Rms(step.Response));
        double now = errors.White * errors.White;
        Unknown variance = problem.Errors.AreStated
            ? Unknown.Fixed(now)
            : new(now, Math.Min(now, floor * floor), Math.Max(now, MostWhite * MostWhite));
        var white = new VarianceComponent(CovarianceKernel.OfDiagonal(Sampled(step.RelativeVariances)), variance);
        double[][] data = [Sampled(step.Values), Sampled(step.Missed(Noise(errors.White, round)))];
        VarianceComponent[] found = Reml.Maximize(data, [white, .. Components(errors, step)], problem.Cancellation);

        static SizedTerm Resized(SizedTerm sized, VarianceComponent each) =>
            new(sized.Term, Math.Sqrt(each.Weight.Value), each.Length.Value);
        errors = errors with { Terms = [.. errors.Terms.Zip(found[1..], Resized)] };
        if (problem.Errors.AreStated)
        {
            return errors;
        }

        double likeliest = Math.Sqrt(found[0].Weight.Value);
        double allowed = Math.Max(likeliest, Nugget * (errors.Correlated?.Size ?? 0));
        return errors with { White = allowed, IsAtFloor = allowed < 1.05 * floor || allowed > likeliest };
    }

    private static double Rms(double[] values) => Vectors.Norm(values) / Math.Sqrt(values.Length);

    private double[] Sampled(double[] values) => Array.ConvertAll(sample, datum => values[datum]);

    private IEnumerable<int> Cluster(int rank) =>
        points.Around(rank, Companions[^1] + 1).Where((_, k) => Companions.Contains(k)).Prepend(rank).Select(each => order[each]);

    /// <summary>Random signs of some size, which go with the places and not with the order of the file.</summary>
    private double[] Noise(double size, int seed)
    {
        var noise = new double[order.Length];
        foreach ((int datum, double sign) in order.Zip(new Random(seed).NextSigns(order.Length)))
        {
            noise[datum] = size * sign;
        }

        return noise;
    }

    /// <summary>A suspect that is n standard deviations off then counts as 1/n of one. A robust misfit weighs them itself.</summary>
    private double[]? WithoutSuspects() =>
        !problem.Method.IsRobust && problem.Data.Suspicions is double[] suspicions && suspicions.AsSpan().ContainsAnyExcept(0.0)
            ? Array.ConvertAll(suspicions, deviation => 1 / (1 + (deviation * deviation)))
            : null;

    /// <summary>The least white noise that is inferred beside an anomaly of some RMS. A regional field does not count.</summary>
    private double Floor(double anomaly) =>
        (problem.Method.Estimator?.NoiseFloor ?? UsualFloor) * Math.Clamp(anomaly, spread / 100, spread);

    /// <summary>A component for each term, and then those that keep other things in the residual from passing for errors.</summary>
    private IEnumerable<VarianceComponent> Components(ErrorModel errors, StepResidual step)
    {
        // No term is larger than the data. A regional field that was would use its faintest shapes to mimic a body.
        foreach (SizedTerm sized in errors.Terms)
        {
            yield return ComponentOf(sized, errors.White, greatest: sized.Term.Places is null ? spread : Math.Min(spread, MostCorrelated));
        }

        // What a damped model leaves of its own anomaly is correlated too, but goes with that anomaly, whereas errors are alike
        // everywhere. Without a term of its own it would swell the errors, which would damp the model further.
        if (errors.Correlated?.Term is ErrorTerm correlated)
        {
            CovarianceKernel unfitted = CovarianceKernel.Of(correlated, correlated.Lengths.Longest, sample).Scaled(Sampled(step.Response));
            yield return new VarianceComponent(unfitted, new Unknown(1e-2, 1e-8, 1e2));
        }

        // A trend that is fitted with the model costs nothing, as if its variance had no limit.
        if (step.FreeShapes is [_, ..] shapes)
        {
            CovarianceKernel trend = CovarianceKernel.OfRoots(Array.ConvertAll(shapes, Sampled), sample.Length);
            yield return new VarianceComponent(trend, Unknown.Fixed(1e8 * errors.White * errors.White));
        }
    }

    private VarianceComponent ComponentOf(SizedTerm sized, double white, double greatest)
    {
        (ErrorTerm term, double size, double length) = sized;
        double least = Math.Min(white, greatest) / 30;
        var weight = new Unknown(Math.Pow(Math.Clamp(size, least, greatest), 2), least * least, greatest * greatest);
        if (term.Places is not null)
        {
            return new(trial => CovarianceKernel.Of(term, trial, sample), weight, new(length, term.Lengths.Shortest, term.Lengths.Longest));
        }

        if (!kernels.TryGetValue(term, out CovarianceKernel? kernel))
        {
            kernel = CovarianceKernel.Of(term, 0, sample);
            kernels.Add(term, kernel);
        }

        return new VarianceComponent(kernel, weight);
    }
}
