namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class SiteTests : Volumes
{
    [Test]
    public void Topography_carries_the_stations_and_removes_the_air()
    {
        ProblemDefinition loaded = Load(
            File("Data", "x,y,g\n5,5,1\n15,5,2\n"), File("Mesh", "2 1 3\n0 0 0\n2*10\n10\n3*10\n"),
            File("Topography", "2\n5 5 0\n15 5 -12\n"), "Height=2");

        Assert.That(loaded.Stations[2], Is.EqualTo(new double[] { 2, -10 }));
        Assert.That((loaded.Mesh.Count, loaded.Mesh.CellAt(1, 0, 1)), Is.EqualTo((4, -1)));
        Assert.That(loaded.CellWeights, Is.EqualTo(new double[] { 7, 17, 27, 15 }.Select(depth => Math.Pow(depth, -1))));
    }

    [Test]
    public void Stations_under_the_ground_or_beside_the_mesh_are_counted()
    {
        ProblemDefinition loaded = Load(
            File("Data", "x,y,z,g\n5,5,-8,1\n15,5,1,2\n25,5,1,2\n"), File("Mesh", "2 1 3\n0 0 0\n2*10\n10\n3*10\n"),
            File("Topography", "0 0 0\n30 9 0\n"));

        Assert.That(loaded.Warnings, Has.One.Contains("1 of 3 stations lie under")
            .And.One.Contains("1 of 3 stations lie beyond the sides"));
        Assert.That(loaded.Mesh.Count, Is.EqualTo(6));
    }

    [Test]
    public void Scattered_ground_is_interpolated_closely()
    {
        static double Hill(double x, double y) => 30 * Math.Sin(x / 200) * Math.Cos(y / 300);
        var random = new Random(3);
        var points = Enumerable.Range(0, 4000).Select(_ => (X: 1000 * random.NextDouble(), Y: 600 * random.NextDouble()))
            .Select(p => (p.X, p.Y, Hill(p.X, p.Y)));
        double[][] stations = Load(File("Data", "x y g\n" + Rows(Grid(9, 5, 101, 50, 1))), File("Topography", Rows(points)), "Grid=4x4x9")
            .Stations;

        Assert.That(stations[2], Is.EqualTo(stations[0].Zip(stations[1], Hill)).Within(1.5));
    }

    [Test]
    public void The_chosen_mesh_scales_with_the_survey([Values(2, 9, 20)] int side, [Values(0, 3)] int relief)
    {
        Mesh Scaled(int k) =>
            Load(File("Data", "x y z g\n"
                + Rows(Grid(side, side, 7 * k, 0, 0).Select((p, i) => (p.X, p.Y, 1.0 * (i % 5) * relief * k)), "1"))).Mesh;
        Mesh small = Scaled(1), large = Scaled(1000);

        Assert.That(large.Count, Is.EqualTo(small.Count).And.LessThanOrEqualTo(60_000));
        foreach ((Axis a, Axis b) in small.Axes.Zip(large.Axes))
        {
            Assert.That(b.Edges.ToArray(), Is.EqualTo(a.Edges.ToArray().Select(edge => 1000 * edge)).Within(1e-5));
        }
    }

    [Test]
    public void A_gridded_survey_gets_a_mesh_that_needs_no_matrix([Values(1, 3)] int lineSpacing)
    {
        string rows = Rows(Grid(40, 20, 12.5, 500_000.3, 80).Select(p => (p.X, p.Y * lineSpacing, p.Z)), "1");
        ProblemDefinition loaded = Load(File("Data", "x y z tmi\n" + rows), "Inclination=60", "Declination=0", "Field=50000");

        Assert.That(Geophysics.StationGrid.Find(loaded.Mesh, new(loaded.Stations[0], loaded.Stations[1], loaded.Stations[2])), Is.Not.Null);
        Assert.That(loaded.Mesh.Axes[2].Edges[0], Is.LessThan(80));
        Assert.That(loaded.Findings.Select(finding => finding.Code), Is.EqualTo(["height-guessed"]));
    }

    [Test]
    public void Laguna_del_Maule_loses_the_cells_above_its_stations()
    {
        string folder = Repository.Shared("data/laguna-del-maule");
        ProblemDefinition loaded = Load($"Data={folder}/LdM_grav_obs.grv", $"Mesh={folder}/LdM_mesh.mesh");

        Assert.That((loaded.Data.Length, loaded.Data[0], loaded.Sigma[0]), Is.EqualTo((191, -11.5534, 0.05)));
        Assert.That(loaded.Mesh.Count, Is.InRange(69 * 69 * 31, 69 * 69 * 36));
        Assert.That(loaded.Warnings, Has.Count.EqualTo(1).And.One.Contains("left out"));
    }

    [Test]
    public void Raglans_model_predicts_its_data_as_well_as_it_was_fitted()
    {
        string folder = Repository.Shared("data/raglan");
        ProblemDefinition loaded = Load($"Data={folder}/obs.mag", $"Mesh={folder}/mesh.msh", $"Truth={folder}/maginv3d.sus");
        double[] predicted = new double[1638];
        loaded.Operator.Apply(loaded.Truth, predicted);
        int peak = Array.IndexOf(loaded.Truth, loaded.Truth.Max());

        Assert.That(Enumerable.Range(0, 3).Select(axis => loaded.Mesh.Centre(peak, axis)), Is.EqualTo(new double[] { 3350, 40250, -350 }));
        Assert.That(predicted.Select((value, i) => Math.Pow((value - loaded.Data[i]) / loaded.Sigma[i], 2)).Average(), Is.EqualTo(27)
            .Within(1));
        Assert.That(loaded.Warnings, Has.One.Contains("16 of 1638"));
    }
}
