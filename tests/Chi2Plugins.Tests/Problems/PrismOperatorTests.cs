namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class PrismOperatorTests : Volumes
{
    private static readonly string[] Magnetic = ["Inclination=-55", "Declination=20", "Field=50000"];

    [Test]
    public void Every_storage_gives_the_same_products(
        [Values("single", "fft")] string storage, [Values] bool isMagnetic, [Values(1, 6, 7, 11)] int columns, [Values(3, 19)] int layers)
    {
        // Every second cell, shifted, shuffled, with gaps and a repeat, over ground that cuts off a corner.
        var random = new Random(columns);
        var stations = Grid(columns, 9, 20, -13.7, 4).Where((_, i) => i % 7 != 3).OrderBy(_ => random.Next()).ToList();
        stations.Add(stations[0]);
        string[] options =
        [
            File("Data", "x y z value\n" + Rows(stations, "1")), File("Mesh", $"15 14 {layers}\n0 0 0\n15*10\n14*10\n2*4 {layers - 2}*9\n"),
            File("Topography", columns == 7 ? "0 0 0\n150 0 0\n0 140 0\n" : "0 0 -9\n150 0 2\n0 140 2\n150 140 2\n"),
            "Weighting=sensitivity", .. isMagnetic ? Magnetic : [],
        ];
        ProblemDefinition exact = Load([.. options, "Storage=double"]), other = Load([.. options, $"Storage={storage}"]);
        double tolerance = storage == "fft" ? 1e-9 : 1e-6;

        Operators.AssertConsistent(exact.Operator);
        Operators.AssertConsistent(other.Operator);
        AssertSameProducts(exact.Operator, other.Operator, tolerance);
        Assert.That(other.CellWeights, Is.EqualTo(exact.CellWeights).Within(0.01).Percent);
    }

    [Test]
    public void Large_operators_agree_and_serve_several_threads_at_once()
    {
        string[] options =
            [File("Data", "x y z value\n" + Rows(Grid(23, 21, 10, 5, 1), "1")), File("Mesh", "70 61 4\n0 0 0\n70*10 61*10 4*10")];
        ILinearOperator fft = Load([.. options, "Storage=fft"]).Operator, single = Load([.. options, "Storage=single"]).Operator;

        AssertSameProducts(fft, single, 1e-6);
        double[] model = [.. Cases.Gaussian(fft.Columns, new Random(1))];
        foreach (ILinearOperator g in new[] { fft, single, Load([.. options, "Storage=precorrected"]).Operator })
        {
            double[] alone = RoundTrip(g, model);
            Assert.That(ParallelEnumerable.Range(0, 8).All(_ => RoundTrip(g, model).SequenceEqual(alone)));
        }
    }

    [Test]
    public void A_model_run_forward_has_an_operator_that_gives_its_data()
    {
        ProblemDefinition loaded = Load(
            File("Truth", "1\n0\n-2\n3\n"), File("Mesh", "2 1 2\n0 0 0\n5 9\n7\n2 3\n"), File("Stations", "2\n1 2 3\n9 -4 1\n"));
        double[] data = new double[2];
        loaded.Operator.Apply(loaded.Truth, data);

        Operators.AssertConsistent(loaded.Operator);
        Assert.That(data, Is.EqualTo(loaded.Data).Within(1e-15));
    }

    [TestCase("Grid=20000x20000x500", "GiB of memory")]
    [TestCase("Grid=40x40", "40x40x15")]
    [TestCase("Storage=fft", "one elevation")]
    [TestCase("Extent:0=5", "west, east")]
    public void What_cannot_be_built_is_refused(string option, string cause) => Assert.That(
        () => Load(File("Data", "x,y,z,g\n0,0,1,1\n9,0,2,1\n0,9,1,1\n9,9,1,1\n"), option),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_matrix_too_large_for_memory_is_refused_with_the_ways_out() => Assert.That(
        () => Load(File("Data", "x y z g\n" + Rows(Grid(300, 300, 1.37, 0, 1), "1")), File("Mesh", "200 200 25\n0 0 0\n200*2 200*2 25*2"),
            "Storage=double"),
        Throws.TypeOf<InputException>().With.Message.Contains("671.5 GiB").And.Message.Contains("fewer cells"));

    private static double[] RoundTrip(ILinearOperator g, double[] model)
    {
        double[] data = new double[g.Rows], back = new double[g.Columns];
        g.Apply(model, data);
        g.ApplyTransposed(data, back);
        return back;
    }

    private static void AssertSameProducts(ILinearOperator exact, ILinearOperator other, double tolerance)
    {
        double[] model = [.. Cases.Gaussian(exact.Columns, new Random(2)).Select(value => Math.Max(value, 0))];
        double[] data = new double[exact.Rows], otherData = new double[exact.Rows];
        exact.Apply(model, data);
        other.Apply(model, otherData);
        Assert.That(otherData, Is.EqualTo(data).Within(tolerance * data.Max(Math.Abs)));

        int[] cells = [.. Enumerable.Range(0, exact.Columns).Where(cell => cell % 5 == 2)];
        double[] back = new double[exact.Columns], otherBack = new double[exact.Columns];
        exact.ApplyTransposed(data, back);
        other.ApplyTransposed(data, otherBack, cells);
        Assert.That(cells.Select(cell => otherBack[cell]), Is.EqualTo(cells.Select(cell => back[cell]))
            .Within(tolerance * back.Max(Math.Abs)));
    }
}
