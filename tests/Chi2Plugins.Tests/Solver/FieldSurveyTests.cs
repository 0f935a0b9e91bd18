using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests.Solver;

public class FieldSurveyTests
{
    [Test]
    public void Two_blocks_are_recovered()
    {
        string folder = Repository.Shared("reference/blocks3d");
        InversionResult result = Invert(
            $"{folder}/obs.grv", $"{folder}/mesh.msh", "Model:Lower=0", "Model:Upper=1", $"Problem:Truth={folder}/true.den");
        Assert.That(result.RelativeError, Is.LessThan(0.5));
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
    public void Raglan_has_a_strong_body_where_MAG3D_has_its_peak()
    {
        string folder = Repository.Shared("data/raglan");
        InversionResult result = Invert($"{folder}/obs.mag", $"{folder}/mesh.msh", "Model:Lower=0");
        (Mesh mesh, double[] model) = (result.Problem.Mesh, result.Solution.Model);
        double near = model.Where((_, cell) => double.Hypot(mesh.Centre(cell, 0) - 3350, mesh.Centre(cell, 1) - 40_250) <= 300).Max();
        Assert.That(near, Is.GreaterThan(0.75 * model.Max()));
    }

    private static InversionResult Invert(string data, string mesh, params string[] settings) =>
        Cases.Draws(1, [$"Problem:Data={data}", $"Problem:Mesh={mesh}", .. settings])[0];
}
