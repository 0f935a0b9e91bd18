using System.Globalization;
using Chi2Plugins.Reports;
using static Chi2Plugins.Tests.Reports.Pages;

namespace Chi2Plugins.Tests.Reports;

[Units]
public class InversionPageTests
{
    private static readonly Quantity Distance = new("Distance", "m"), Elevation = new("Elevation", "m");

    [Test]
    public void Every_shape_of_mesh_and_survey_is_drawn([Range(1, 3)] int axes, [Values(1, 30)] int count, [Values] bool placed)
    {
        var mesh = new Mesh(Enumerable.Repeat(Axis.Uniform(Distance, 0, 30, 4), axes));
        InversionReport report = Report(mesh, count);
        double[][] stations = placed ? [.. Enumerable.Repeat(Series(count, i => i), axes)] : null;

        AssertSound(report with { Problem = report.Problem with { Stations = stations, Truth = new double[mesh.Count] } });
    }

    [Test]
    public void Values_of_any_size_are_drawn([Values(0, 1e-30, -1, 1e30)] double size, [Values] bool constant)
    {
        var mesh = new Mesh([Axis.Uniform(Distance, 0, 30, 4), Axis.Uniform(Elevation, 0, -30, 4)]);

        AssertSound(Report(mesh, 10, i => size * (constant ? 1 : i), new EstimatorCurve("Curve", alpha => size * (constant ? 1 : alpha))));
    }

    [Test]
    public void Curves_that_are_negative_or_not_finite_are_drawn([Values(double.NaN, double.PositiveInfinity, -5, 1e200)] double odd)
    {
        AssertSound(Report(Mesh.Indexed(5), 10, curve: new EstimatorCurve("Partly", alpha => alpha > 50 ? odd : alpha, Target: 3)));
        AssertSound(Report(Mesh.Indexed(5), 10, curve: new EstimatorCurve("Wholly", _ => odd)));
    }

    [Test]
    public void Text_from_users_stays_text()
    {
        const string Text = "\"><script>a_{1} & \u0001</script>";
        InversionReport report = Report(Mesh.Indexed(5), 10, curve: new EstimatorCurve(Text, alpha => alpha));
        report = report with
        {
            Title = Text,
            EstimatorName = Text,
            Warnings = [Text],
            Settings = [new(Text, Text)],
            Problem = report.Problem with { DataQuantity = new(Text) },
        };

        string page = AssertSound(report);

        Assert.That(page, Does.Not.Contain("<script"));
        Assert.That(SavedLabels(page), Does.Contain(Text.Replace('\u0001', '\uFFFD')));
    }

    [Test]
    public void A_long_profile_is_shown_in_kilometres_without_its_padding()
    {
        var mesh = new Mesh([new Axis(Distance, [-9000, .. Series(21, i => 1000 * i), 29000]), Axis.Uniform(Elevation, 0, -2500, 5)]);
        InversionReport report = Report(mesh, 21);

        string page = AssertSound(report with { Problem = report.Problem with { Stations = [Series(21, i => 1000 * i), new double[21]] } });

        Assert.That(SavedLabels(page), Is.SupersetOf(new[] { "Distance (km)", "Elevation (km)", "20" }).And.No.Member("25"));
        Assert.That(SavedLabels(page), Has.One.EndsWith("vertical exaggeration 2×"));
        Assert.That(page, Does.Contain("padding beyond the stations"));
    }

    [Test]
    public void Forty_thousand_data_make_a_small_page()
    {
        InversionReport report = Report(Mesh.Indexed(40_000), 40_000);

        string page = AssertSound(report with { Problem = report.Problem with { Sigma = Series(40_000, _ => 0.1) } });

        Assert.That(page, Has.Length.LessThan(400_000).And.Contain("an even sample"));
    }

    [Test]
    public void The_misfit_is_called_chi_squared_only_when_errors_are_known()
    {
        InversionReport unknown = Report(Mesh.Indexed(3), 1);
        InversionReport known = unknown with { Problem = unknown.Problem with { Covariance = new double[,] { { 4 } } } };

        Assert.That(InversionPage.Render(unknown), Does.Not.Contain("χ"));
        Assert.That(InversionPage.Render(known), Does.Contain("χ"));
    }

    [Test]
    public void The_page_is_the_same_in_every_culture()
    {
        InversionReport report = Report(Mesh.Indexed(5), 2000, curve: new EstimatorCurve("Curve", alpha => -alpha / 7));
        CultureInfo original = CultureInfo.CurrentCulture;
        string expected = InversionPage.Render(report);
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
            Assert.That(InversionPage.Render(report), Is.EqualTo(expected));
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
