using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Finds the likeliest sizes of the errors' terms, on a sample of the data.</summary>
/// <remarks>
/// The model's own term is too large to write down, so its part in the likelihood is taken by a round of expectation and maximization.
/// The errors are the step's residual, plus whatever the fit has missed of the true model's data. One random draw stands for that.
/// </remarks>
internal sealed class ErrorFit
{
    /// <summary>Enough to fix the white noise to about 5%. The work grows as its cube.</summary>
    private const int SampleSize = 400;

    /// <summary>
    /// Correlated errors start as this share of the data's spread, and never exceed it of the peak of the model's anomaly. Buried sources
    /// could make either, and the larger is the model's to explain.
    /// </summary>
    private const double LesserShare = 0.12;

    /// <summary>
    /// White noise is at least this share of the correlated errors. No correlation is known well enough to trust the shortest wavelengths
    /// of smoothed data more than that.
    /// </summary>
    private const double Nugget = 0.25;

    /// <summary>Which of a datum's nearest neighbours are sampled with it, so that short lengths show too.</summary>
    private static readonly int[] Companions = [0, 3, 11];

    private readonly InversionRequest request;
    private readonly ErrorTerm[] terms;
    private readonly int[] order, sample;

    /// <summary>The places in that order, so that the order of the file breaks no ties.</summary>
    private readonly NearestPoints points;

    /// <summary>From each of some data to its nearest neighbour, least first. Signal only adds to what white noise makes of them.</summary>
    private readonly double[] steps;

    private readonly double spread, rms;
    private readonly Dictionary<ErrorTerm, RowMatrix> kernels = [];

    /// <param name="request">A request with a search.</param>
    /// <param name="copies">The data that only copy others.</param>
    public ErrorFit(InversionRequest request, IEnumerable<int> copies)
    {
        (this.request, terms) = (request, request.ErrorSearch!.Terms);
        double[][] places = Array.Find(terms, term => term.Places is not null)?.Places ?? request.ErrorSearch.Stations
            ?? [[.. request.Data.Select((_, i) => (double)i)]];
        order = VecchiaOrder.Shuffled([.. places, request.Data]);
        IEnumerable<int> suspects = order.Where(datum => request.IsRobust && (request.Suspicions?[datum] ?? 0) != 0);
        points = new NearestPoints(Array.ConvertAll(places, axis => axis.Gather(order)));
        sample = [.. order.SelectMany((_, rank) => Cluster(rank)).Except(copies.Concat(suspects)).Take(SampleSize)];
        double[] values = Array.ConvertAll(sample, datum => request.Data[datum] - (request.Trend?.Constant ?? 0));

        double mean = values.Average();
        rms = Math.Max(Math.Sqrt(values.Average(value => value * value)), request.StatedSigma?.Min() ?? 1e-100);
        spread = Math.Max(Math.Sqrt(values.Average(value => (value - mean) * (value - mean))), 1e-6 * rms);
        double StepAt(int rank) => Math.Abs(request.Data[order[rank]] - request.Data[order[points.Around(rank, 1).FirstOrDefault()]]);
        steps = [.. Enumerable.Range(0, sample.Length).Select(StepAt).Order()];
    }

    /// <summary>
    /// White noise is less than the RMS step between neighbours. Without that limit, the smooth residual of a damped model would pass
    /// for noise, which would damp the model further.
    /// </summary>
    private double MostWhite => request.StatedSigma?.Average() ?? Math.Max(Floor(spread), Vectors.Norm(steps) / Math.Sqrt(steps.Length));

    private double MostCorrelated => MostWhite / Nugget;

    /// <summary>Errors to start from. A regional field may be as large as the data.</summary>
    public ErrorModel Guess()
    {
        double correlated = Math.Min(LesserShare * spread, MostCorrelated);
        double scatter = steps[steps.Length / 2] / (RobustScale.NormalMedian * Math.Sqrt(2));
        double white = request.StatedSigma?.Min() ?? Math.Max(Math.Max(Floor(spread), Nugget * correlated), scatter);
        SizedTerm Sized(ErrorTerm term) => term.Places is null
            ? new(term, term.IsRegional ? Greatest(term) : white)
            : new(term, correlated, Math.Sqrt(term.Lengths.Shortest * term.Lengths.Longest));

        return new ErrorModel(white, Array.ConvertAll(terms, Sized)) { Sought = terms };
    }

    /// <summary>The likeliest errors, given a step that was taken under others.</summary>
    /// <param name="errors">Those others.</param>
    /// <param name="step">The step.</param>
    /// <param name="round">Seeds the random draw.</param>
    /// <param name="keepsWhite">Whether the white noise is known by now.</param>
    public ErrorModel Improve(ErrorModel errors, Step step, int round, bool keepsWhite)
    {
        (Quadratic problem, DataWeighting weighting) = (step.Problem, step.Problem.Operator.Weighting);
        double[] Sampled(double[] weighted) => weighting.Colour(weighted).Gather(sample);

        double[] noise = Vectors.Scaled(new Random(round).NextSigns(order.Length), errors.White).Scatter(order, order.Length);
        weighting.Project(noise);
        double[][] data = [Sampled(step.Move.Residual), Sampled(step.Kernel().Missed(noise, step.Alpha.Lambda))];

        double[] anomaly = step.Anomaly();
        double lesser = Math.Min(Math.Max(LesserShare * anomaly.Max(Math.Abs), errors.White), MostCorrelated);
        double floor = Floor(Vectors.Norm(anomaly) / Math.Sqrt(anomaly.Length)), now = errors.White * errors.White;
        Unknown variance = keepsWhite ? Unknown.Fixed(now) : new(now, Math.Min(now, floor * floor), Math.Max(now, MostWhite * MostWhite));
        List<Component> components =
        [
            new(Kernels.OfDiagonal(weighting.Variances.Gather(sample)), variance),
            .. errors.Terms.Select(sized => ComponentOf(sized, errors, sized.Term.Places is null ? Greatest(sized.Term) : lesser)),
        ];
        if (errors.Correlated is SizedTerm correlated)
        {
            components.Add(Unfitted(correlated.Term, anomaly.Gather(sample)));
        }

        if (weighting.Projected > 0)
        {
            // A trend that is fitted with the model costs nothing, as if its variance had no limit.
            RowMatrix trend = Kernels.OfRoots([.. weighting.Removed.Select(Sampled)], sample.Length);
            components.Add(new Component(trend, Unknown.Fixed(1e8 * now)));
        }

        Component[] found = new Evidence(data, [.. components]).Maximize(problem.Cancellation).Components;
        SizedTerm Resized(SizedTerm sized, Component each) => new(sized.Term, Math.Sqrt(each.Weight.Value), each.Length.Value);
        errors = errors with { Terms = [.. errors.Terms.Zip(found[1..], Resized)] };
        double likeliest = Math.Sqrt(found[0].Weight.Value), white = Math.Max(likeliest, Nugget * (errors.Correlated?.Size ?? 0));
        return request.StatesErrors ? errors : errors with { White = white, IsAtFloor = white < 1.05 * floor || white > likeliest };
    }

    private IEnumerable<int> Cluster(int rank) =>
        points.Around(rank, Companions[^1] + 1).Where((_, k) => Companions.Contains(k)).Prepend(rank).Select(each => order[each]);

    /// <summary>No term is larger than the data. A regional field that was would use its faintest shapes to mimic a body.</summary>
    private double Greatest(ErrorTerm term) => term.HasMean ? rms : spread;

    /// <summary>The least white noise that is inferred beside an anomaly of some RMS. A regional field does not count.</summary>
    private double Floor(double anomaly) => request.ErrorSearch!.NoiseFloor * Math.Clamp(anomaly, spread / 100, spread);

    private Component ComponentOf(SizedTerm sized, ErrorModel errors, double greatest)
    {
        (ErrorTerm term, double size, double length) = sized;
        double least = Math.Min(errors.White, greatest) / 30;
        var weight = new Unknown(Math.Pow(Math.Clamp(size, least, greatest), 2), least * least, greatest * greatest);
        return term.Places is null
            ? new Component(kernels.GetValueOrDefault(term) ?? (kernels[term] = Kernels.Of(term, 0, sample)), weight)
            : new Component(trial => Kernels.Of(term, trial, sample), weight, new(length, term.Lengths.Shortest, term.Lengths.Longest));
    }

    /// <summary>
    /// What a damped model leaves of its own anomaly is correlated too, but goes with that anomaly, whereas errors are alike everywhere.
    /// Without a term of its own it would swell the errors, which would damp the model further, until nothing was left of it.
    /// </summary>
    private Component Unfitted(ErrorTerm correlated, double[] anomaly)
    {
        RowMatrix kernel = Kernels.Of(correlated, correlated.Lengths.Longest, sample);
        for (int i = 0; i < sample.Length; i++)
        {
            Vectors.Scale(kernel[i], anomaly);
            Vectors.Scale(kernel[i], anomaly[i]);
        }

        return new Component(kernel, new Unknown(1e-2, 1e-8, 1e2));
    }
}
