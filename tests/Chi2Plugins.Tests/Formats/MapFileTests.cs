using Chi2Plugins.Tests.Problems;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class MapFileTests : Volumes
{
    private const string SmallMesh = "2 2 2 ! counts\r\n\r\n100\t200 0.5E+01\r\n4 6\r\n2*10.0\r\n1*1 3\r\n";
    private const string Square = "0 0 9 1.5 0.1\n50 0 9 2.5 0.1\n0 50 9 3.5 0.1\n50 50 9 4.5 0.1\n";

    [TestCase("4\n" + Square, "gravity3d")]
    [TestCase("2 ! along a line\n0 0 9 1 0.1\n5 0 9 1 0.1\n", "gravity3d")]
    [TestCase(Square, "gravity3d")]
    [TestCase("Easting Northing Elevation Bouguer Error\n" + Square, "gravity3d")]
    [TestCase("83 -32 60000 !! field\n83 -32\n4 !! count\n" + Square, "magnetic3d")]
    [TestCase("x y z TMI sigma\n" + Square, "magnetic3d")]
    [TestCase("x y z anomaly_nT sigma\n" + Square, "magnetic3d")]
    [TestCase("easting,northing,g\n0,0,1\n10,21,2\n20,40,3\n30,59,2\n", "gravity2d")]
    [TestCase("4\n0 10 1 0.1\n10 40 5 0.1\n20 0 3 0.1\n30 30 1 0.1\n", "gravity2d")]
    [TestCase("0 1\n1 5\n2 0\n3 4\n", "gravity2d")]
    public void The_problem_is_recognized_from_the_survey(string survey, string problem) =>
        Assert.That(Plan(File("Data", survey)).Entry.Name, Is.EqualTo(problem));

    [Test]
    public void A_bent_line_is_still_a_profile() => Assert.That(
        Plan(File("Data", "x y g\n" + Rows(Enumerable.Range(0, 60).Select(i => (10.0 * i, 0.1 * i * (60 - i), 1.0))))).Entry.Name,
        Is.EqualTo("gravity2d"));

    [Test]
    public void A_model_runs_down_then_east_then_north_and_its_air_has_no_contrast()
    {
        ProblemDefinition loaded = Load(
            File("Data", "4\n" + Square), File("Mesh", SmallMesh), File("Truth", "1\n2\n3\n4\n5\n6\n-100\n0.8D+01\n"));

        Assert.That(loaded.Mesh.Axes.Select(axis => axis.Edges.ToArray()), Is.EqualTo(
            new double[][] { [100, 104, 110], [200, 210, 220], [5, 4, 1] }));
        Assert.That(loaded.Truth, Is.EqualTo(new double[] { 1, 3, 5, 0, 2, 4, 6, 8 }));
    }

    [Test]
    public void Titles_give_the_order_and_the_units()
    {
        ProblemDefinition loaded = Load(
            File("Data", "Line;Bouguer [µGal];Northing (km);Easting (km);Height (ft)\n1;500;0;0;10\n1;;1;0;10\n2;-250;2;0,5;20\n"),
            "Grid=2x2x2");

        Assert.That(loaded.Stations.Append(loaded.Data), Is.EqualTo(new double[][] { [0, 500], [0, 2000], [3.048, 6.096], [0.5, -0.25] })
            .Within(1e-12));
        Assert.That(loaded.Warnings, Has.One.Contains("1 of the 3 rows"));
    }

    [TestCase("Data", "1000000000\n" + Square, "line 1: the count is 1000000000, and the limit")]
    [TestCase("Data", "5\n" + Square, "line 1: the count is 5, but 4 rows")]
    [TestCase("Data", "5\n" + Square + "1 2 3 4\n", "line 6: 4 cells")]
    [TestCase("Data", "5\n" + Square + "1 2 3 oops 1\n", "line 6: column 4")]
    [TestCase("Data", "60000 83 -32\n83 -32 1\n4\n" + Square, "in that order")]
    [TestCase("Data", "x y z tmi sigma\n" + Square, "Problem:Inclination")]
    [TestCase("Data", "lon lat z g sigma\n" + Square, "too far for a flat map")]
    [TestCase("Mesh", "2 2 2\n0 0 0\n3*10 10 2*10\n", "line 3: expected a count from 1 to 2")]
    [TestCase("Mesh", "2 2 2\n0 0 0\n2*10\n2*10\n10\n", "at its end")]
    [TestCase("Mesh", "2 2 2\n0 0 0\n2*10\n10 -10\n2*10\n", "line 4: expected a positive width")]
    [TestCase("Mesh", "1000000000 2 2\n0 0 0\n", "line 1: expected a count")]
    [TestCase("Mesh", "90000 90000 900\n0 0 0\n90000*1 90000*1 900*1\n", "GiB of memory")]
    [TestCase("Mesh", "1 1 1\n0 0 900\n1 1 1\n", "above the ground")]
    [TestCase("Truth", "1\n2\n3\n", "3 values, but the mesh has 2 × 2 × 2")]
    [TestCase("Truth", "1\n2\n3\nNaN\n5\n6\n7\n8\n", "value 4 is not finite")]
    [TestCase("Truth", "1\n2\nthree\n", "line 3")]
    public void A_faulty_file_is_refused_with_its_cause(string key, string text, string cause)
    {
        string[] sound = [File("Data", "4\n" + Square), File("Mesh", SmallMesh)];

        Assert.That(() => Load([.. sound.Union([File(key, text)])]), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }
}
