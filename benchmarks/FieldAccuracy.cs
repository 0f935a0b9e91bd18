using Chi2Plugins.Engine;
using Chi2Plugins.Interpreters;

namespace Chi2Plugins.Benchmarks;

/// <summary>
/// Scores the default recipe on random surveys over hills: its models, its ranges of depth, and its eye for bad readings.
/// </summary>
internal static class FieldAccuracy
{
    /// <summary>The defaults were chosen on the seeds below this.</summary>
    private const int FirstFreshSeed = 101;

    private static readonly FieldKind[] UsualKinds = [FieldKind.Profile, FieldKind.Gravity, FieldKind.Magnetic];

    public static void Models()
    {
        foreach (FieldKind kind in Enum.GetValues<FieldKind>())
        {
            Compare(kind, Surveys([kind], FirstFreshSeed, seeds: 2));
        }
    }

    /// <summary>Bodies of both signs together, beside the stabilizer and the depth exponents that release 1.0.0 had.</summary>
    public static void Signs()
    {
        foreach ((FieldKind kind, double exponent) in UsualKinds.Zip((double[])[0.4, 1, 1.1]))
        {
            FieldSurvey[] surveys = Surveys([kind], FirstFreshSeed, seeds: kind == FieldKind.Profile ? 50 : 20, ["opposites"]);
            Compare(kind, surveys, [new("Problem:DepthExponent", $"{exponent}")]);
        }
    }

    /// <summary>The mean error against the exponent of the depth weighting, on the seeds that the defaults were chosen on.</summary>
    public static void Weighting()
    {
        foreach (FieldKind kind in (FieldKind[])[FieldKind.MagneticProfile, FieldKind.Gradient])
        {
            FieldSurvey[] surveys = Surveys([kind], firstSeed: 1, seeds: kind == FieldKind.Gradient ? 1 : 4);
            foreach (double exponent in (double[])[0.4, 0.6, 0.8, 1, 1.2])
            {
                double Error(bool isBounded) => Each(surveys, survey => ErrorOf(
                    survey, survey.Prepare([.. isBounded ? survey.RightBounds : [], new("Problem:DepthExponent", $"{exponent}")])))
                    .Average();
                Console.WriteLine($"  {kind} at {exponent}: {Error(false):F3} with no bounds, {Error(true):F3} with the right ones");
            }
        }
    }

    public static void Ranges() => Ranges(FirstFreshSeed, seeds: 2);

    public static void Ranges(int firstSeed, int seeds)
    {
        FieldSurvey[] surveys = Surveys(UsualKinds, firstSeed, seeds);
        foreach (bool isBounded in (bool[])[false, true])
        {
            Coverage[] all = Each(surveys, survey => Cover(survey, isBounded));
            Console.WriteLine($"  {all.Length} surveys, {(isBounded ? "right" : "no")} bounds: the ranges hold the centre in "
                + $"{all.Count(each => each.Centre == 0) * 100 / all.Length}% ({all.Count(each => each.Centre > 0)} "
                + "lie above) and the top in "
                + $"{all.Count(each => each.Top == 0) * 100 / all.Length}% ({all.Count(each => each.Top > 0)} above). The centre's median "
                + $"range is {all.Select(each => each.Width).Order().ElementAt(all.Length / 2):F2} of its depth.");
        }
    }

    public static void Outliers()
    {
        FieldSurvey[] surveys = Surveys(UsualKinds, FirstFreshSeed, seeds: 2);
        var runs = Each(surveys, survey =>
        {
            PreparedInversion clean = survey.Prepare([]), huber = survey.Prepare([new("Misfit", "huber")]);
            ProblemDefinition sound = clean.Sets[0].Definition;
            (ProblemDefinition spoilt, int[] bad) = Spoil(sound, new Random(sound.Data.Length + survey.Truth.Length));
            PreparedInversion Spoilt(PreparedInversion inversion) =>
                inversion with { Sets = [inversion.Sets[0] with { Definition = spoilt }] };
            double[] deviations = OutliersInterpreter.InField(spoilt);
            return (
                Bad: bad.Length,
                Named: bad.Count(i => deviations[i] != 0),
                FalseAlarm: OutliersInterpreter.InField(sound).Any(deviation => deviation != 0),
                Clean: ErrorOf(survey, clean),
                Huber: ErrorOf(survey, Spoilt(huber)),
                Squares: ErrorOf(survey, Spoilt(clean)));
        });
        Console.WriteLine($"  {runs.Sum(run => run.Named)} of {runs.Sum(run => run.Bad)} bad readings named; "
            + $"{runs.Count(run => run.FalseAlarm)} of {runs.Length} clean surveys raise the finding. Errors: clean "
            + $"{runs.Average(run => run.Clean):F3}, huber {runs.Average(run => run.Huber):F3}, l2 {runs.Average(run => run.Squares):F3}");
    }

    /// <summary>Moves 2% of the readings by 15 to 30 standard deviations.</summary>
    public static (ProblemDefinition Problem, int[] Bad) Spoil(ProblemDefinition problem, Random random)
    {
        double[] data = [.. problem.Data];
        int[] bad = [.. Enumerable.Range(0, data.Length).OrderBy(_ => random.Next()).Take(Math.Max(1, data.Length / 50))];
        foreach (int i in bad)
        {
            data[i] += 15 * (1 + random.NextDouble()) * ((2 * random.Next(2)) - 1) * problem.Sigma![i];
        }

        return (problem with { Data = data }, bad);
    }

    /// <summary>Prints the errors of the default beside those of ms+2*tv, which may have further settings.</summary>
    private static void Compare(FieldKind kind, FieldSurvey[] surveys, params KeyValuePair<string, string?>[] further)
    {
        foreach (bool isBounded in (bool[])[false, true])
        {
            double[] Errors(KeyValuePair<string, string?>[] recipe) =>
                Each(surveys, survey => ErrorOf(survey, survey.Prepare([.. isBounded ? survey.RightBounds : [], .. recipe])));
            double[] ours = Errors([]), plain = Errors([new("Stabilizer:Name", "ms+2*tv"), .. further]);
            Console.WriteLine($"  {kind}, {(isBounded ? "right" : "no")} bounds: {ours.Average():F3}, worst {ours.Max():F2}; "
                + $"ms+2*tv {plain.Average():F3}, worst {plain.Max():F2}");
        }
    }

    private static FieldSurvey[] Surveys(FieldKind[] kinds, int firstSeed, int seeds, string[]? families = null) => Each(
        [.. from kind in kinds from family in families ?? FieldShapes.Families from seed in Enumerable.Range(firstSeed, seeds)
            select (kind, family, seed)],
        each => Survey(each.family, each.kind, each.seed));

    /// <summary>Under a free direction a reversed body comes out positive, which could not be scored against its negative truth.</summary>
    private static FieldSurvey Survey(string family, FieldKind kind, int seed)
    {
        var survey = new FieldSurvey(family, kind, seed, stations: kind is FieldKind.Profile or FieldKind.MagneticProfile ? 50 : 300);
        return survey.Truth.Min() < 0 ? survey.Induced() : survey;
    }

    public static TResult[] Each<T, TResult>(T[] items, Func<T, TResult> work)
    {
        var results = new TResult[items.Length];
        Parallel.ForEach(
            System.Collections.Concurrent.Partitioner.Create(0, items.Length, 1), new ParallelOptions { MaxDegreeOfParallelism = 2 },
            range => results[range.Item1] = work(items[range.Item1]));
        return results;
    }

    private static double ErrorOf(FieldSurvey survey, PreparedInversion inversion) =>
        survey.Error(inversion.Sets[0].Problem.Mesh, inversion.Solve(0, null, default).Solution.Model);

    /// <summary>Compares the strongest body that was found with the true one that lies nearest to it.</summary>
    private static Coverage Cover(FieldSurvey survey, bool isBounded)
    {
        PreparedInversion inversion = survey.Prepare(isBounded ? [.. survey.RightBounds] : []);
        BuriedBody found = inversion.Solve(0, null, default).Bodies()[0];
        BuriedBody truth = BodyFinder.Segment(survey.Lattice, survey.Truth)
            .Select(cells => BuriedBody.Measure(survey.Lattice, survey.Truth, cells))
            .MinBy(body => body.Centre[..^1].Zip(found.Centre, (a, b) => (a - b) * (a - b)).Sum())!;
        static int Side(double height, (double Low, double High) range) => height > range.High ? 1 : height < range.Low ? -1 : 0;
        (double low, double high) = found.CentreRange;
        double depth = survey.GroundAt(truth.Centre[0], truth.Centre.Length > 2 ? truth.Centre[1] : 0) - truth.Centre[^1];
        return new Coverage(Side(truth.Centre[^1], (low, high)), Side(truth.Top, found.TopRange), (high - low) / depth);
    }

    /// <summary>Whether the truth lies above (1), within (0) or below (−1) each range, and the centre's range over its depth.</summary>
    private sealed record Coverage(int Centre, int Top, double Width);
}
