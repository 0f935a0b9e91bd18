using static System.FormattableString;

namespace Chi2Plugins.Tests.Host;

[Inversions]
internal sealed class MistakeTests
{
    private static readonly string[] Mistakes =
        ["absolute gravity", "degrees", "no rock", "m/s²", "kg/m³", "cannot fit the", "look like densities", "NaN"];

    [TestCase(50, 1, 0, "--bounds 0 1", null)]
    [TestCase(50, -1, 0, "--bounds -1 0", null)]
    [TestCase(50, 1, 0, "--bounds -1000000 1000000", null)]
    [TestCase(50, 1, -20, "--bounds 0 1 --set Regional:Degree=0", null)]
    [TestCase(50, 1, 979_800, "--regional 0", "absolute gravity")]
    [TestCase(0.001, 1, 0, "", "degrees")]
    [TestCase(1, 30, 0, "", "no rock")]
    [TestCase(50, 1e-5, 0, "", "m/s²")]
    [TestCase(50, 1, 0, "--bounds 0 300", "kg/m³")]
    [TestCase(50, 1, 0, "--set Model:Reference=200", "kg/m³")]
    [TestCase(50, -1, 0, "--bounds 0 1", "cannot fit the")]
    [TestCase(50, 1, 0, "--bounds -1 0", "cannot fit the")]
    [TestCase(50, 1, 0, "--bounds 2.2 3", "look like densities")]
    public void A_classic_mistake_gets_its_warning_and_no_other(double spacing, double scale, double level, string flags, string warning)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 21)
            .Select(i => Invariant($"{i * spacing},{level + (scale * Bump(i))},{Math.Abs(scale) / 50}"));
        string[] warnings = Invert(rows.Prepend("x,g,sigma"), flags).Warnings;

        Assert.That(
            Mistakes.Where(mistake => warnings.Any(text => text.Contains(mistake))), Is.EqualTo(warning is null ? [] : new[] { warning }));
    }

    [Test]
    public void A_dummy_value_is_pointed_out() => Assert.That(
        Invert(Enumerable.Range(0, 21).Select(i => Invariant($"{50 * i},{(i == 3 ? -9999 : Bump(i))}")), "--sigma 0.02").Warnings,
        Has.One.Contains("-9999"));

    [Test]
    public void Unsorted_and_repeated_stations_give_the_same_model([Values] bool isMap)
    {
        string[] rows = [.. Enumerable.Range(0, 25).Select(i => isMap
            ? Invariant($"{i % 5 * 50},{i / 5 * 50},{i % 3},{Bump(5 * (i % 5)) * Bump(5 * (i / 5))},0.02")
            : Invariant($"{50 * i},{i % 3},{Bump(i)},0.02"))];
        string header = isMap ? "x,y,z,g,sigma" : "x,z,g,sigma", flags = isMap ? "--bounds 0 1 --grid 6x6x4" : "--bounds 0 1";
        double[] sorted = Invert([header, .. rows], flags).Model;
        (double[] shuffled, string[] warnings) = Invert([header, .. Enumerable.Range(0, 28).Select(i => rows[7 * i % 25])], flags);

        Assert.That(shuffled, Is.EqualTo(sorted).Within(1e-5 * sorted.Max()));
        Assert.That(warnings, Has.One.Contains("3 of the 28 rows"));
    }

    private static double Bump(int station) => 16.0 / (16 + ((station - 10) * (station - 10)));

    private static (double[] Model, string[] Warnings) Invert(IEnumerable<string> lines, string flags)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("survey.csv", string.Join('\n', lines)).FullName;
        Outcome outcome = Chi2.Run(
            ["invert", file, "--json", "--out", scratch["out"], .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        string[] warnings = [.. outcome.Json["warnings"].AsArray().Select(warning => (string)warning)];
        return (Repository.Column(scratch["out/model.csv"], "value"), warnings);
    }
}
