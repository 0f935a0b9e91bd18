using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Tests.Problems;

/// <summary>Users' own matrices, whose unknowns are a signal, a picture or a volume.</summary>
[Inversions]
public class ShapedMatrixTests
{
    [Test]
    public void A_blurred_picture_on_a_background_comes_back_sharper([Values(1, 2, 3)] int seed)
    {
        const int Width = 28, Height = 20;
        using var scratch = new Scratch();
        Vector<double> shapes = Vector<double>.Build.Dense(Width * Height, pixel => (pixel % Width, pixel / Width) switch
        {
            ( >= 3 and < 11, >= 3 and < 9) => 1,
            (int x, int y) => double.Hypot(x - 19, y - 12) < 5 ? 0.6 : 0,
        });
        Matrix<double> blur = Gaussian(Height).KroneckerProduct(Gaussian(Width));
        Vector<double> truth = shapes + 50, blurred = (blur * truth) + (0.01 * Cases.Gaussian(truth.Count, new Random(seed)));

        Invert(scratch, blur, blurred, "--shape", "28x20", "--stabilizer", "tv", "--sigma", "0.01");

        Vector<double> model = Vector<double>.Build.Dense(Repository.Column(scratch["out/model.csv"], "value"));
        Assert.That((model - truth).L2Norm(), Is.LessThan(0.6 * (blurred - truth).L2Norm()));
        Assert.That(Repository.Column(scratch["out/predicted.csv"], "x")[Width + 2], Is.EqualTo(2));
        Assert.That(File.ReadAllText(scratch["out/report.html"]), Does.Contain("in the same colours").And.Not.Match(@"\bground\b"));
    }

    [Test]
    public void Total_variation_gives_the_same_step_on_any_background()
    {
        using var scratch = new Scratch();
        string Case(string file) => Repository.Shared($"cases/tv-background-rings/{file}");
        double[] Model(string data)
        {
            string[] flags = ["--sigma", "0.02", "--stabilizer", "tv", "--out", scratch["out"], "--json"];
            _ = Chi2.Run(["invert", Case(data), "--matrix", Case("G.csv"), .. flags]).Json;
            return Repository.Column(scratch["out/model.csv"], "value");
        }

        double[] step = [.. Repository.Column(Case("truth.csv"), "value").Select(value => value - 100)];
        double[] lifted = [.. Model("d.csv").Select(value => value - 100)];

        Assert.That(lifted, Is.EqualTo(Model("d0.csv")).Within(1e-3));
        Assert.That(Cases.RelativeError(lifted, step), Is.LessThan(0.16));
    }

    [TestCase("24", null)]
    [TestCase("6x4", null)]
    [TestCase("4x3x2", null)]
    [TestCase(null, "--problem shaw")]
    [TestCase(null, "examples/profile.csv")]
    [TestCase(null, "examples/map.csv --grid 7x6x5")]
    [TestCase(null, "examples/map.csv --grid 7x6 --problem basin3d --contrast 0.4")]
    public void Every_model_that_is_written_is_read_back(string shape, string problem)
    {
        using var scratch = new Scratch();
        string[] flags = shape is not null ? ["--shape", shape, "--sigma", "0.1"]
            : [.. problem.Split(' ').Select(word => word.Contains('/') ? Path.Combine(Repository.Root, word) : word)];
        Matrix<double> g = Cases.Gaussian(30, 24, new Random(1));
        Vector<double> data = g * Cases.Gaussian(24, new Random(2));
        double[] Model(params string[] more)
        {
            _ = shape is null ? Chi2.Run(["invert", .. flags, .. more, "--out", scratch["out"], "--json"]).Json
                : Invert(scratch, g, data, [.. flags, .. more]);
            return Repository.Column(scratch["out/model.csv"], "value");
        }

        double[] first = Model();
        Directory.Move(scratch["out"], scratch["first"]);
        string[] files = Directory.GetFiles(scratch["first"], "model.*");

        Assert.That(files, Has.Length.AtLeast(2));
        foreach (string file in files)
        {
            // So great an α leaves the reference model as it is.
            double[] again = Model("--set", $"Model:ReferenceFile={file}", "--alpha", "1e9", "--stabilizer", "tikhonov");
            Assert.That(again, Is.EqualTo(first).Within(1e-5 * first.Max()), file);
        }
    }

    [TestCase("5x5")]
    [TestCase("6 by 4")]
    [TestCase("2x2x2x3")]
    public void A_shape_that_does_not_suit_the_matrix_is_refused(string shape)
    {
        using var scratch = new Scratch();
        string row = string.Join(',', Enumerable.Range(1, 24));
        string matrix = scratch.Write("G.csv", $"{row}\n{row}\n").FullName, data = scratch.Write("d.csv", "1\n2\n").FullName;

        Assert.That(Chi2.Run("invert", data, "--matrix", matrix, "--shape", shape, "--dry-run").Error, Does.Contain("matrix's 24 columns"));
    }

    private static Matrix<double> Gaussian(int size) =>
        Matrix<double>.Build.Dense(size, size, (i, j) => Math.Exp(-0.5 * Math.Pow((i - j) / 1.5, 2))).NormalizeRows(1);

    private static JsonNode Invert(Scratch scratch, Matrix<double> g, Vector<double> data, params string[] flags)
    {
        string Write(string name, Matrix<double> values) => scratch.Write(name, string.Join('\n', values.EnumerateRows()
            .Select(row => string.Join(',', row.Select(value => value.ToString("R", CultureInfo.InvariantCulture)))))).FullName;
        string[] files = [Write("d.csv", data.ToColumnMatrix()), "--matrix", Write("G.csv", g)];
        return Chi2.Run(["invert", .. files, .. flags, "--out", scratch["out"], "--json"]).Json;
    }
}
