using Chi2Plugins.Formats;
using Chi2Plugins.Problems;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class SurveyMutationTests
{
    private const int Count = 1000;
    private const string Profile =
        "A title\nDistance,Height,Bouguer,Error\nkm,m,mGal,%\n0,10,1.5,2\n0.1,12,NA,2\n0.2,\"11\",2.5,3\n0.4,9,1D-1,2\n";
    private const string Square = "0 0 9 1.5 0.1\n50 0 9 2.5 0.1\n0 50 9 3.5 0.1\n50 50 9 4.5 0.1\n";

    private static readonly Mesh Cube = new(
        [Axis.Uniform(new("x"), 0, 2, 2), Axis.Uniform(new("y"), 0, 2, 2), Axis.Uniform(new("z"), 0, -2, 2)]);

    [TestCase(Profile)]
    [TestCase("3\n0 1.5 0.1\n10 4.5 0.1\n20 2.5 0.1\n")]
    [TestCase("easting;northing;g\n1.000,5;2.000;1\n1.030,5;2.040;2\n1.060,5;2.081;3\n")]
    public void Profiles(string sample) => Mutations.Check(sample, ReadProfile, Count);

    [Test]
    public void Packed_profiles([Values] bool isWorkbook) =>
        Mutations.Check(isWorkbook ? Workbooks.Of(Profile.Replace("\"", "")) : SurveyFileTests.Gzip(Profile), ReadProfile);

    [TestCase("4 ! count\n" + Square)]
    [TestCase("83 -32 60000\n83 -32 1\n4\n" + Square)]
    [TestCase("60 0 50000\n60 0 0\n2\n50 0 9 20 2 5 1\n0 50 9 30 3 6 1\n")]
    [TestCase("/ X Y Z Bouguer Error\n/= = = = =\nLine 1\n" + Square + "Tie 2\n9 9 9 * 1\n")]
    public void Maps(string sample) => Mutations.Check(
        sample,
        file =>
        {
            var options = new Gravity2DOptions { Data = file };
            SurveyKinds.Recognize(options);
            AssertSound(Survey.ReadMap(file, options, null, Anomaly.Gravity));
        },
        Count);

    [Test]
    public void Topography() =>
        Mutations.Check(
            "3\n0 0 5\n50 0 6\n0 50 7\n", file => AssertSound(Survey.ReadMapTopography(file, new Gravity2DOptions())), Count);

    [Test]
    public void Volume_meshes() => Mutations.Check("2 3 2\n100 200 5\n4 6\n3*10.0\n1*1 3\n", file => UbcMeshFile.ReadVolume(file), Count);

    [Test]
    public void Section_meshes() => Mutations.Check("1 ! x\n0 20 2\n2\n0 10 1\n30 1\n", file => UbcMeshFile.ReadSection(file), Count);

    [Test]
    public void Ubc_models() =>
        Mutations.Check("-100\n2\n3\n4\n5\n6\n7\n0.8D+01\n", file => Assert.That(ModelFile.Read(file, Cube).All(double.IsFinite)), Count);

    [Test]
    public void Boreholes() =>
        Mutations.Check("x,y,top,bottom,value\n0.5,0.5,0,-2,1\n1.5,1.5,-1,-2,3\n", file => KnownCells.Read(file, Cube), Count);

    [Test]
    public void Model_geometry() =>
        Mutations.Check("x,z,value,dx,dz\n8,-4,2,4,4\n1,-1,1,2,2\n", file => ModelFile.ReadMesh(file, [new("x"), new("z")]), Count);

    private static void ReadProfile(FileInfo file)
    {
        var options = new Gravity2DOptions { Data = file };
        SurveyKinds.Recognize(options);
        AssertSound(Survey.ReadProfile(file, options));
    }

    private static void AssertSound(Survey survey) => Assert.That(
        new[] { survey.X, survey.Y, survey.Z, survey.Values }.All(
            column => column is null || (column.Length == survey.X.Length && column.All(double.IsFinite))));
}
