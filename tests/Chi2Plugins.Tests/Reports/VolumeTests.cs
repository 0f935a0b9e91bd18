using System.Text.RegularExpressions;
using Chi2Plugins.Reports;
using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;
using static Chi2Plugins.Tests.Reports.Pages;

namespace Chi2Plugins.Tests.Reports;

[Units]
public class VolumeTests
{
    private const double East = 355_000, North = 5_999_000, Side = 8000;

    [Test]
    public void A_few_extreme_values_do_not_wash_out_the_rest()
    {
        double[] data = Series(1000, i => i < 3 ? 1e4 : Math.Sin(i)), model = Series(1000, i => i == 0 ? 4 : i < 200 ? 0.3 : 0);

        (ColourScale ofData, ColourScale ofModel) = (ColourScale.ForData(new("Data"), data), ColourScale.ForBodies(new("Model"), model));

        Assert.That((ofData.Reach, ofModel.Reach), Is.EqualTo((1.5, 0.375)).Within(0.01));
        Assert.That(ofData.Note, Does.Contain("to 10000"));
        Assert.That(ColourScale.ForBodies(new("Model"), model[1..]).Note, Is.Empty);
    }

    [Test]
    public void A_slice_under_a_slope_has_a_cell_in_every_column_and_one_passes_through_the_focus()
    {
        Mesh mesh = Padded(20, 12);
        var window = new Window(mesh, Stations(400, gridded: true));

        Slice[] slices = new Slicing(window).Through(new Focus(14, 7, 7, 6, 8), new double[mesh.Count], most: 3);

        Assert.That(slices.Select(slice => slice.Elevation(14, 7)), Is.EqualTo([1375, 1125, 875]));
        Assert.That(slices[0].Plane.Cells, Has.Length.EqualTo(window.Positions(0).Length * window.Positions(1).Length));
        Assert.That(slices[0].Plane.Cells.Select(cell => mesh.Centre(cell, 2)).Distinct().Count(), Is.GreaterThan(1));
    }

    [Test]
    public void Lines_are_drawn_as_an_image_and_as_profiles()
    {
        InversionReport report = Survey(Padded(20, 12), Stations(400, gridded: false));
        ErrorTerm lines = ErrorTerm.Offsets("lines", [.. report.Problem.Data.Select((_, i) => i % 8)]);

        string page = AssertSound(report with { Problem = report.Problem with { ErrorTerms = [lines] } });

        Assert.That(page, Does.Contain("Each place blends").And.Contain("along the 4 of 8 lines"));
    }

    [Test]
    public void The_report_of_a_million_cells_is_small() =>
        Assert.That(InversionPage.Render(Survey(Padded(200, 25), Stations(40_000, gridded: true))), Has.Length.LessThan(15_000_000));

    [Test]
    public void The_strongest_body_is_not_a_lone_cell_nor_in_the_padding([Values(1, -1)] int sign, [Values(0, 2.67)] double background)
    {
        Mesh mesh = Padded(20, 12);
        double[] model = Series(
            mesh.Count, cell => background + (mesh.Position(cell, 0), mesh.Position(cell, 1), mesh.Position(cell, 2)) switch
            {
                ( >= 12 and <= 16, >= 5 and <= 9, >= 6 and <= 8) => sign * 0.3,
                ( >= 4 and <= 6, >= 15 and <= 17, >= 4 and <= 6) => -sign * 0.3,
                (8, 18, 3) => 5,
                ( < 2, _, _) => 9,
                _ => 0,
            });

        Assert.That(Focus.Strongest(new Window(mesh, Stations(400, gridded: true)), model), Is.EqualTo(new Focus(14, 7, 7, 6, 8)));
    }

    [TestCase(900, true, "Each cell of the image is a station")]
    [TestCase(200, false, "Each dot is a station")]
    [TestCase(40_000, false, "the nearest station")]
    public void Stations_are_mapped_in_the_form_that_suits_them(int count, bool gridded, string note)
    {
        string page = AssertSound(Survey(Padded(20, 12), Stations(count, gridded)));

        Assert.That(page, Does.Contain(note).And.Contain("padding beyond the stations").And.Length.LessThan(3_000_000));
        Assert.That(SavedLabels(page, "data.svg"), Is.SupersetOf(new[] { "(c) Regional field", "Easting (km)", "6004", "Gravity (mGal)" }));
    }

    [Test]
    public void Sections_and_a_slice_pass_through_the_body()
    {
        string page = AssertSound(Survey(Padded(20, 12), Stations(400, gridded: true)));

        Assert.That(Regex.Count(page, " m below the ground<"), Is.EqualTo(6));
        Assert.That(page, Does.Contain("northing 6002 km").And.Contain("easting 360 km").And.Contain("Slices that follow the ground"));
    }

    [Test]
    public void Odd_surveys_are_drawn([Values(1, 2, 12)] int layers, [Values(0, 1e5)] double offset, [Values] bool oneLine)
    {
        double[][] stations = Stations(25, gridded: true);
        stations[1] = [.. stations[1].Select(y => offset + (oneLine ? North : y))];
        InversionReport report = Survey(Padded(3, layers), stations);

        AssertSound(report with { Problem = report.Problem with { Truth = report.Solution.Model } });
    }

    [Test]
    public void The_Picard_plot_draws_only_single_components()
    {
        Assert.That(SolverFigures.Picard(new Spectrum([9, 3, 1], [4, 0, 2], [0, 1, 7.5], 0, 0), 2), Is.Null);
        Assert.That(SolverFigures.Picard(new Spectrum([9, 3, 1], [4, 0, 2], [1, 1, 7.5], 0, 0), 2).Caption, Does.Contain("estimated"));
    }

    /// <summary>A square core with two padding cells to each side, 3 km deep, under ground that rises to the east.</summary>
    private static Mesh Padded(int cells, int layers)
    {
        double[] edges = [-5000, -1500, .. Series(cells + 1, i => Side * i / cells), Side + 1500, Side + 5000];
        Axis[] axes =
        [
            new(new("Easting", "m"), edges.Select(x => East + x)), new(new("Northing", "m"), edges.Select(y => North + y)),
            Axis.Uniform(new("Elevation", "m"), 3000, 0, layers),
        ];
        var full = new Mesh(axes);
        return new Mesh(axes, Enumerable.Range(0, full.Count).Where(cell => full.Centre(cell, 2) < Ground(full.Centre(cell, 0))));
    }

    private static double Ground(double x) => 2600 + (300 * Math.Tanh((x - East - 4000) / 2000));

    private static double[][] Stations(int count, bool gridded)
    {
        var random = new Random(1);
        int side = (int)Math.Sqrt(count);
        double[] x = Series(count, i => East + (Side * (gridded ? ((i % side) + 0.5) / side : random.NextDouble())));
        double[] y = Series(count, i => North + (Side * (gridded ? ((i / side) + 0.5) / side : random.NextDouble())));
        return [x, y, [.. x.Select(Ground)]];
    }

    /// <summary>A round body at E 360000, N 6002000 and elevation 1125, on a regional slope.</summary>
    private static InversionReport Survey(Mesh mesh, double[][] stations)
    {
        static double Bump(double x, double y, double z) =>
            Math.Exp(-(Math.Pow(x - 360_000, 2) + Math.Pow(y - 6_002_000, 2) + Math.Pow(z - 1125, 2)) / 6e5);

        int count = stations[0].Length;
        var random = new Random(2);
        double[] noise = Series(count, _ => Series(12, _ => random.NextDouble()).Sum() - 6);
        double[] regional = Series(count, i => (stations[1][i] - North) / 4000);
        double[] predicted = Series(count, i => regional[i] - (9 * Math.Pow(Bump(stations[0][i], stations[1][i], 1125), 0.2)));
        InversionReport report = Report(mesh, count);
        return report with
        {
            Problem = report.Problem with
            {
                Stations = stations,
                Data = Series(count, i => predicted[i] + (0.2 * noise[i])),
                Sigma = Series(count, _ => 0.2),
                DataQuantity = new("Gravity", "mGal"),
                ModelQuantity = new("Density contrast", "g/cc"),
            },
            Solution = new Solution
            {
                Model = Series(mesh.Count, cell => -0.4 * Bump(mesh.Centre(cell, 0), mesh.Centre(cell, 1), mesh.Centre(cell, 2))),
                Prediction = new(() => new(predicted, regional, [])),
                WeightedResiduals = noise,
                History = report.Solution.History,
            },
        };
    }
}
