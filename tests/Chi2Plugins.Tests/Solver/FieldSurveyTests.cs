using Chi2Plugins.Benchmarks;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests.Solver;

[Inversions]
public class FieldSurveyTests
{
    [Test]
    public void Two_blocks_are_recovered()
    {
        string folder = Repository.Shared("reference/blocks3d");
        InversionResult result = Invert(
            $"{folder}/obs.grv", $"{folder}/mesh.msh", "Model:Lower=0", "Model:Upper=1", $"Problem:Truth={folder}/true.den");
        Assert.That(result.RelativeError, Is.LessThan(0.45));
        Assert.That(result.Solution.MisfitPerDatum, Is.LessThan(1.2));
    }

    [Test]
    public void Laguna_del_Maule_has_a_light_body_under_the_lake()
    {
        string folder = Repository.Shared("data/laguna-del-maule");
        InversionResult result = Invert($"{folder}/LdM_grav_obs.grv", $"{folder}/LdM_mesh.mesh", "Model:Lower=-0.6", "Model:Upper=0.3");
        Mesh mesh = result.Problem.Mesh;
        int[] body = [.. Enumerable.Range(0, mesh.Count).Where(cell => result.Solution.Model[cell] < -0.3)];
        double Centroid(int axis) => body.Sum(cell => mesh.Centre(cell, axis) * mesh.RelativeVolume(cell)) / body.Sum(mesh.RelativeVolume);
        Assert.That(double.Hypot(Centroid(0) - 363_000, Centroid(1) - 6_007_000), Is.LessThan(1500));
        Assert.That(result.Solution.MisfitPerDatum, Is.LessThan(1.5));
    }

    [Test]
    public void Laguna_del_Maule_is_fitted_from_its_data_file_alone()
    {
        InversionResult result = Cases.Draws(1, $"Problem:Data={Repository.Shared("data/laguna-del-maule/LdM_grav_obs.grv")}")[0];
        Interpreters.BuriedBody body = result.Bodies()[0];
        Assert.That(result.Solution.MisfitPerDatum, Is.LessThan(1.5));
        Assert.That(body.Peak, Is.Negative);
        Assert.That(double.Hypot(body.Centre[0] - 363_000, body.Centre[1] - 6_007_000), Is.LessThan(1500));
    }

    [Test]
    public void The_Weardale_granite_starts_near_where_it_was_drilled()
    {
        InversionResult result = Cases.Draws(
            1, $"Problem:Data={Repository.Shared("data/weardale/bott_residual_bouguer.xg")}", "Problem:LengthUnit=km", "Problem:Sigma=0.5",
            "Model:Lower=-0.15", "Model:Upper=0", "Solver:Appraise=true")[0];
        Mesh mesh = result.Problem.Mesh;
        double DepthAtRookhope(double[] model) => -mesh.Axes[1].Edges[
            Enumerable.Range(0, mesh.Axes[1].Count).First(layer => model[mesh.CellAt(mesh.Axes[0].Locate(21_789), layer)] < -0.075)];

        Assert.That(DepthAtRookhope(result.Solution.Model), Is.LessThan(1000));
        Assert.That(
            390, Is.InRange(DepthAtRookhope(result.Column("shallow")), DepthAtRookhope(result.Column("deep"))));
    }

    [Test]
    public void Raglan_has_a_strong_body_where_MAG3D_has_its_peak()
    {
        string folder = Repository.Shared("data/raglan");
        InversionResult result = Invert($"{folder}/obs.mag", $"{folder}/mesh.msh", "Model:Lower=0", "Errors:Infer=false");
        double[] strongest = Invert($"{folder}/obs.mag", $"{folder}/mesh.msh", "Model:Lower=0").Bodies()[0].Centre;
        Assert.That(double.Hypot(strongest[0] - 3350, strongest[1] - 40_250), Is.LessThan(300));

        // MAG3D had white noise alone.
        (Mesh mesh, double[] model) = (result.Problem.Mesh, result.Solution.Model);
        double near = model.Where((_, cell) => double.Hypot(mesh.Centre(cell, 0) - 3350, mesh.Centre(cell, 1) - 40_250) <= 300).Max();
        Assert.That(near, Is.GreaterThan(0.75 * model.Max()));
    }

    private static InversionResult Invert(string data, string mesh, params string[] settings) =>
        Cases.Draws(1, [$"Problem:Data={data}", $"Problem:Mesh={mesh}", .. settings])[0];
}
