using Chi2Plugins.Formats;
using Chi2Plugins.Problems;

namespace Chi2Plugins.Tests.Problems;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Units]
internal sealed class Gravity2DTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void The_papers_model_gives_the_reference_anomaly([Values(null, "50x5")] string grid)
    {
        var problem = new Gravity2DProblem { Options = { Grid = grid, Depth = grid is null ? null : 50 } };
        problem.Options.Truth = new FileInfo(Repository.Reference("profile/models.csv"));
        problem.Options.Stations = new FileInfo(Repository.Reference("profile/survey.csv"));
        ProblemDefinition loaded = problem.LoadAsHost();

        Assert.That(loaded.Data, Is.EqualTo(Repository.Column(Repository.Reference("profile/clean.csv"), "gravity")).Within(1e-7).Percent);
        Assert.That(
            loaded.CellWeights,
            Is.EqualTo(Repository.Column(problem.Options.Truth.FullName, "z").Select(z => Math.Pow(-z, -0.4))));
        Assert.That(loaded.Synthetic, Is.Not.Null);
        Assert.That(loaded.Sigma, Is.Null);
    }

    [Test]
    public void A_mesh_is_recovered_from_uneven_cells_with_gaps()
    {
        var problem = new Gravity2DProblem { Options = { Stations = scratch.Write("s.csv", "0\n5\n") } };
        problem.Options.Truth = scratch.Write("m.csv", "x,z,value,dx,dz\n8,-4,2,4,4\n1,-1,1,2,2\n");
        ProblemDefinition loaded = problem.LoadAsHost();

        Assert.That(loaded.Mesh.Axes.Select(axis => axis.Edges.ToArray()), Is.EqualTo(new double[][] { [0, 2, 6, 10], [0, -2, -6] }));
        Assert.That(loaded.Truth, Is.EqualTo(new double[] { 1, 2 }));
    }

    [Test]
    public void Topography_carries_the_stations_and_removes_the_air()
    {
        ProblemDefinition loaded = Load("x,g\n15,1\n5,2\n15,3\n", options =>
        {
            options.Topography = scratch.Write("t.txt", "20 -20\n0 0\n10 0\n");
            options.Mesh = scratch.Write("m.txt", "1 ! x\n0 20 2\n2\n0 10 1\n30 1\n");
        });

        Assert.That(loaded.Stations, Is.EqualTo(new double[][] { [15, 5, 15], [-10, 0, -10] }));
        Assert.That((loaded.Mesh.Count, loaded.Mesh.CellAt(1, 0)), Is.EqualTo((3, -1)));
    }

    [Test]
    public void The_chosen_mesh_scales_with_the_survey([Values(2, 50, 700)] int count, [Values(0, 1, 30)] int relief)
    {
        Mesh Scaled(int k) =>
            Load("x,z,g\n" + string.Concat(Enumerable.Range(0, count).Select(i => $"{7 * i * k},{i % 5 * relief * k},1\n"))).Mesh;
        Mesh small = Scaled(1), large = Scaled(1000);

        Assert.That(large.Count, Is.EqualTo(small.Count).And.LessThanOrEqualTo(2200));
        foreach ((Axis a, Axis b) in small.Axes.Zip(large.Axes))
        {
            Assert.That(b.Edges.ToArray(), Is.EqualTo(a.Edges.ToArray().Select(edge => 1000 * edge)).Within(1e-5));
        }
    }

    [Test]
    public void Units_in_titles_are_converted_and_gaps_are_counted()
    {
        ProblemDefinition loaded = Load("Station;Error;Bouguer [µGal];Distance (km)\n1;10;500;0,5\n2;10;;1\n3;20;-250;2\n");

        Assert.That(
            new[] { loaded.Stations[0], loaded.Data, loaded.Sigma },
            Is.EqualTo(new double[][] { [500, 2000], [.5, -.25], [.01, .02] }));
        Assert.That(loaded.Warnings, Has.One.Contains("1 of the 3 rows"));
    }

    [Test]
    public void Weardale_loads_in_kilometres_with_heights_in_metres()
    {
        var problem = new Gravity2DProblem { Options = { LengthUnit = LengthUnit.Km } };
        problem.Options.Data = new FileInfo(Repository.Shared("data/weardale/bott_residual_bouguer.xg"));
        problem.Options.Topography = new FileInfo(Repository.Shared("data/weardale/Weardale_topography.xz"));
        ProblemDefinition loaded = problem.LoadAsHost();

        Assert.That((loaded.Data.Length, loaded.Stations[0][^1], loaded.Stations[1][0]), Is.EqualTo((521, 52_000.0, 398.454)));
        Assert.That(loaded.Warnings, Has.One.Contains("in metres"));
    }

    [TestCase("x,g,sigma\n0,1,0.1\n1,2,0\n", null, "line 3: σ")]
    [TestCase("0 300 -5\n1 310 -6\n", null, "cannot tell")]
    [TestCase("x,bouguer,free air\n0,1,2\n1,2,3\n", null, "ValueColumn")]
    [TestCase("lon,lat,g\n0,0,2\n1,92,3\n", null, "decimal degrees")]
    [TestCase("x,g (nT)\n0,1\n1,2\n", null, "unit 'nt'")]
    [TestCase("x,g\n1,1\n1,2\n", null, "one distance")]
    [TestCase("x,g\n0,1\n1,2\n", "50", "50x5")]
    [TestCase("x,g\n0,1\n1,2\n", "99999x99999", "limit")]
    public void Bad_input_is_refused_with_its_cause(string survey, string grid, string cause) =>
        Assert.That(() => Load(survey, options => options.Grid = grid), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private ProblemDefinition Load(string survey, Action<Gravity2DOptions> configure = null)
    {
        var problem = new Gravity2DProblem { Options = { Data = scratch.Write("survey.csv", survey) } };
        configure?.Invoke(problem.Options);
        return problem.LoadAsHost();
    }
}
