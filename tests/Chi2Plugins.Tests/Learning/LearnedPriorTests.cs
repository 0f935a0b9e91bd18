using static System.FormattableString;

namespace Chi2Plugins.Tests.Learning;

/// <summary>What must hold of the default on any survey.</summary>
[Inversions]
public class LearnedPriorTests
{
    [Test]
    public void A_constant_and_the_order_of_the_rows_leave_the_model_alone([Values] bool isMap, [Values(1, 2)] int seed)
    {
        var random = new Random(seed);
        double[][] rows = Survey(isMap, random);
        double level = 200 * (random.NextDouble() - 0.5);

        double[][] changed = [.. rows.OrderBy(_ => random.Next()).Select(row => (double[])[.. row[..^1], row[^1] + level])];

        Assert.That(Cases.RelativeError(Invert(changed).Model, Invert(rows).Model), Is.LessThan(0.02));
    }

    [Test]
    public void A_survey_in_two_files_gives_the_same_bodies([Values] bool isMap)
    {
        var random = new Random(3);
        double[][] rows = [.. Survey(isMap, random)];

        CaseRun whole = Invert(rows), split = Invert(rows[..(rows.Length / 2)], rows[(rows.Length / 2)..]);

        Assert.That(split.Result["bodies"].AsArray(), Has.Count.EqualTo(whole.Result["bodies"].AsArray().Count));
        Assert.That((double)split.Body["x"], Is.EqualTo((double)whole.Body["x"]).Within(15));
        Assert.That((double)split.Body["z"], Is.EqualTo((double)whole.Body["z"]).Within(15).Percent);
        Assert.That((double)split.Body["excess"], Is.EqualTo((double)whole.Body["excess"]).Within(15).Percent);
    }

    /// <summary>The example's western body has an inclination of −40° and a declination of 150°.</summary>
    [Test]
    public void Two_magnetic_surveys_share_a_remanent_body()
    {
        using var scratch = new Scratch();
        string[] lines = File.ReadAllLines(Repository.Example("remanent.csv"));
        string Half(int parity) =>
            scratch.Write($"half{parity}.csv", string.Join('\n', lines.Where((_, row) => row == 0 || row % 2 == parity))).FullName;

        var run = CaseRun.Of("", [Half(0), Half(1), "--field", "50000", "60", "5", "--height", "40", "--cell", "60"]);
        var west = run.Result["bodies"].AsArray().MinBy(body => (double)body["x"]);

        Assert.That(run.Codes, Has.Member("remanence"));
        Assert.That(new[] { (double)west["inclination"], (double)west["declination"] }, Is.EqualTo([-40, 150]).Within(15));
        Assert.That(run.Model, Has.None.Negative);
    }

    [Test]
    public void Noise_alone_shows_no_body([Range(1, 2)] int seed)
    {
        double[][] rows =
            [.. Cases.Gaussian(400, new Random(seed)).Select((noise, i) => new[] { 50 * (i % 20), 50 * (i / 20), noise / 50 })];

        CaseRun run = Invert(rows);

        Assert.That(run.Codes, Has.Member("no-signal"));
        Assert.That(run.Result["bodies"].AsArray(), Is.Empty);
    }

    [TestCase("--regional", "none")]
    [TestCase("--pipeline", "prior")]
    public void White_noise_alone_is_inferred_beside_the_body(string flag, string value)
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Survey(isMap: false, new Random(4)).Select(row => Invariant($"{row[0]},{row[1]}"));

        var run = CaseRun.Of("", [scratch.Write("line.csv", string.Join('\n', rows.Prepend("x,gravity"))).FullName, flag, value]);

        Assert.That((double)run.Result["inferredSigma"], Is.EqualTo(0.01).Within(25).Percent);
        Assert.That(run.Result["bodies"].AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public void The_model_fits_the_data_within_bounds()
    {
        var run = CaseRun.Of("", [Repository.Example("map.csv"), "--bounds", "0", "inf"]);

        Assert.That(run.Model, Has.None.Negative);
        Assert.That((double)run.Result["misfitPerDatum"], Is.LessThan(1.3));
    }

    [TestCase("", "learned")]
    [TestCase("--pipeline errors,sign", "bodies")]
    public void It_is_the_default_where_its_stage_runs(string flags, string stabilizer)
    {
        var run = CaseRun.Of("", [Repository.Example("profile.csv"), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.That((string)run.Result["stabilizer"], Is.EqualTo(stabilizer));
        Assert.That(run.Columns.ContainsKey("sd"), Is.EqualTo(stabilizer == "learned"));
        Assert.That((double)run.Body["z"], Is.InRange((double)run.Body["zRange"][0], (double)run.Body["zRange"][1]));
    }

    /// <summary>The gravity of a sphere under a map, or of a cylinder under a profile, with 1% of noise.</summary>
    private static double[][] Survey(bool isMap, Random random)
    {
        (double x, double y, double depth) = (400 + (200 * random.NextDouble()), 500, 100 + (60 * random.NextDouble()));
        double Gravity(double square) => Math.Pow(depth * depth / ((depth * depth) + square), isMap ? 1.5 : 1);
        return [.. Cases.Gaussian(isMap ? 200 : 80, random).Select(noise =>
        {
            (double east, double north) = (1000 * random.NextDouble(), isMap ? 1000 * random.NextDouble() : y);
            double value = Gravity(Math.Pow(east - x, 2) + Math.Pow(north - y, 2)) + (noise / 100);
            return isMap ? new[] { east, north, value } : [east, value];
        })];
    }

    private static CaseRun Invert(params double[][][] files)
    {
        using var scratch = new Scratch();
        string Text(double[][] rows) => string.Join('\n', rows.Select(row => string.Join(',', row.Select(value => Invariant($"{value}"))))
            .Prepend(rows[0].Length == 3 ? "x,y,gravity" : "distance,gravity"));
        return CaseRun.Of("", [.. files.Select((rows, k) => scratch.Write($"part{k}.csv", Text(rows)).FullName)]);
    }
}
