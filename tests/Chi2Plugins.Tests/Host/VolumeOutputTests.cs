using System.Globalization;

namespace Chi2Plugins.Tests;

[Inversions]
public class VolumeOutputTests
{
    private const string Mesh = "5 4 4\n355000 5999000 100\n200 3*100 200\n4*100\n2*50 2*100\n";

    [TestCase("gravity3d", "", "model.den")]
    [TestCase("magnetic3d", "60 -20 50000\n60 -20 1\n", "model.sus")]
    [TestCase("magnetic3d", "60 -20 50000\n90 0 0\n", "model.sus")]
    public void The_files_of_an_inversion_predict_its_data_again(string problem, string header, string model)
    {
        using var scratch = new Scratch();
        FileInfo ground = scratch.Write("ground", "4\n355000 5999000 20\n355000 5999400 20\n355700 5999000 130\n355700 5999400 130\n");
        string[] common = ["--problem", problem, "--topography", ground.FullName, "--json", "--out"];

        _ = Chi2.Run(["invert", Survey(scratch, header), "--mesh", scratch.Write("mesh", Mesh)
            .FullName, "--appraise", "--regional", "none", .. common, scratch["a"]]).Json;
        _ = Chi2.Run(
            ["forward", scratch["a/" + model], "--stations", scratch["a/predicted.obs"], "--mesh", scratch["a/mesh.msh"], .. common,
                scratch["b"]]).Json;

        double[] predicted = Repository.Column(scratch["a/predicted.csv"], "predicted");
        IEnumerable<double> again = File.ReadLines(scratch["b/predicted.obs"]).TakeLast(predicted.Length)
            .Select(line => double.Parse(line.Split(' ')[HasAngles(header) ? 5 : 3], CultureInfo.InvariantCulture));
        Assert.That(again, Is.EqualTo(predicted).Within(1e-5 * predicted.Max()));
        Assert.That(File.ReadAllText(scratch["b/predicted.obs"]), Does.StartWith(header + "20\n"));
        Assert.That(File.ReadAllLines(scratch["a/" + model]), Has.Length.EqualTo(80).And.Member("-100"));
        Assert.That(File.ReadAllText(scratch["a/model.vtr"]), Does.Contain("Name=\"sd_linearized\""));
        Assert.That(File.ReadAllText(scratch["a/report.html"]), Does.Contain("(a) Resolution, linearized, A–A′"));
    }

    [Test]
    public void A_study_draws_its_models_in_section()
    {
        using var scratch = new Scratch();
        Survey(scratch, "");
        scratch.Write("mesh", Mesh);
        FileInfo config = scratch.Write("study.json", """
            { "Problem": { "Name": "gravity3d", "Data": "survey", "Mesh": "mesh" }, "Study": { "Sweep": { "Estimator": ["upre", "gcv"] } } }
            """);

        _ = Chi2.Run("run", config.FullName, "--json", "--out", scratch["out"]).Json;

        Assert.That(File.ReadAllText(scratch["out/report.html"]), Does.Contain("Sections through the strongest body, at northing 5999"));
    }

    private static bool HasAngles(string header) => header.EndsWith(" 0\n", StringComparison.Ordinal);

    private static string Survey(Scratch scratch, string header) => scratch.Write("survey", header + "20\n" + string.Concat(
        from i in Enumerable.Range(0, 5)
        from j in Enumerable.Range(0, 4)
        let angles = HasAngles(header) ? $"{90 - (10 * i)} {10 * j} " : ""
        let value = 3.0 / (3 + ((i - 2) * (i - 2)) + ((j - 1) * (j - 1)))
        select FormattableString.Invariant($"{355150 + (100 * i)} {5999050 + (100 * j)} 150 {angles}{value} 0.02\n"))).FullName;
}
