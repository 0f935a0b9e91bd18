using Chi2Plugins.Formats;
using Chi2Plugins.Problems;
using NUnit.Framework.Constraints;

namespace Chi2Plugins.Tests.Formats;

/// <summary>What the library makes of the records that a reader plugin gives.</summary>
[Units]
public class ReaderTests
{
    private static readonly NumberColumn Distance = new("distance", [0, 1, 2], "km");

    private static readonly TestCaseData[] Unsound =
    [
        new(null, "no column, grid or array"),
        new(new TableContents(Distance, new NumberColumn("g", [1, 2])), "columns of different lengths"),
        new(new TableContents(new TextColumn("name", ["a"])), "no numbers"),
        new(new TableContents(Distance) { Lines = [3, 3, 4] }, "line numbers"),
        new(new GridContents(new FileGrid([0, 1], [0, 1], [1, 2, 3])), "3 values for a grid of 2 × 2"),
        new(new GridContents(new FileGrid([0, 2, 1], [0], [1, 2, 3])), "neither rise nor fall"),
        new(new ArrayContents(new FileArray([2, 3], [1, 2, 3])), "3 values for an array of 2 × 3"),
    ];

    [Test]
    public void A_table_has_its_units_converted_and_its_blanks_dropped_with_a_finding()
    {
        var contents = new TableContents(
            new TextColumn("station", ["A", "B", "C"]), new NumberColumn("Bouguer", [250, double.NaN, 500], "µGal"), Distance)
        {
            Lines = [5, 6, 9],
        };
        List<Finding> raised = [];
        using IDisposable listening = Finding.Listen(raised.Add);

        Survey survey = Through(contents, file => Survey.ReadProfile(file, new Gravity2DOptions { Data = file }));

        Assert.That(survey.X, Is.EqualTo(new[] { 0, 2000 }));
        Assert.That(survey.Values, Is.EqualTo(new[] { 0.25, 0.5 }).Within(1e-15));
        Assert.That(survey.Names[1], Does.Contain("station C (line 9)"));
        Assert.That(raised.Select(finding => finding.Code), Does.Contain("missing-values"));
    }

    [Test]
    public void Numbers_keep_every_bit()
    {
        double[] values = [Math.PI, -1e-300, 1234.567, 0.1 + 0.2];
        Assert.That(Through(new TableContents(new NumberColumn("", values)), file => Table.Read(file).Numbers(0)), Is.EqualTo(values));
    }

    [Test]
    public void A_tables_own_system_gives_the_unit_of_its_places()
    {
        const double UsFoot = 1200 / 3937.0;
        var contents = new TableContents(
            new NumberColumn("easting", [6_000_000, 6_001_000, 6_000_000]),
            new NumberColumn("northing", [2_000_000, 2_000_000, 2_001_000]),
            new NumberColumn("gravity", [1, 2, 3]))
        {
            CoordinateSystem = "EPSG:2227",
        };

        Survey survey = Through(contents, file => Survey.ReadMap(file, new Gravity2DOptions { Data = file }, null, Anomaly.Gravity));

        Assert.That(survey.X[1] - survey.X[0], Is.EqualTo(1000 * UsFoot).Within(1e-6));
        Assert.That(survey.Facts.Single(fact => fact.Key == "Projection").Value, Does.Contain("California zone 3"));
    }

    [Test]
    public void A_grid_is_chosen_by_its_name_and_serves_as_data_or_as_topography()
    {
        var ground = new FileGrid([0, 1], [3, 2], [10, 20, double.NaN, 40]) { Name = "DEM", Unit = "ft", LengthUnit = "km" };
        var both = new GridContents(ground, ground with { Name = "TMI", Unit = "nT" });
        Survey Read(string column) => Through(
            both, file => Survey.ReadMap(file, new Gravity2DOptions { Data = file, ValueColumn = column }, null, Anomaly.Magnetic));

        Survey survey = Read("tmi");
        Survey topography = Through(new GridContents(ground), file => Survey.ReadMapTopography(file, new Gravity2DOptions()));

        Assert.That(
            survey.X.Zip(survey.Y, survey.Values),
            Is.EqualTo(new (double, double, double)[] { (1000, 2000, 40), (0, 3000, 10), (1000, 3000, 20) }));
        Assert.That(topography.Z, Is.EqualTo(new[] { 12.192, 3.048, 6.096 }).Within(1e-12));
        Assert.That(() => Read(null), Refusal("holds the grids DEM, TMI. Choose one with --column"));
        Assert.That(() => Through(both, file => Table.Read(file)), Refusal("a table is needed here"));
    }

    [Test]
    public void An_array_is_a_matrix_row_by_row()
    {
        ILinearOperator matrix =
            Through(new ArrayContents(new FileArray([2, 3], [1, 2, 3, 4, 5, 6])), file => ArrayFile.TryList(file).Single().ReadOperator());
        double[] product = new double[2];

        matrix.Apply([100, 10, 1], product);

        Assert.That(product, Is.EqualTo(new[] { 123, 456 }));
    }

    [Test]
    public void A_model_may_be_a_table_or_an_array()
    {
        var mesh = new Mesh([Axis.Uniform(new("x", "m"), 0, 3, 3), Axis.Uniform(new("z", "m"), 0, -1, 1)]);
        var table = new TableContents(
            new NumberColumn("x", [2.5, 0.5, 1.5]), new NumberColumn("z", [-0.5, -0.5, -0.5]), new NumberColumn("value", [9, 7, 8]));
        var array = new ArrayContents(new FileArray([1, 3], [7, 8, 9]));

        Assert.That(Through(table, file => ModelFile.Read(file, mesh)), Is.EqualTo(new[] { 7, 8, 9 }));
        Assert.That(Through(array, file => ModelFile.Read(file, mesh)), Is.EqualTo(new[] { 7, 8, 9 }));
    }

    [Test]
    public void A_reader_comes_before_the_built_in_formats([Values("\u0089PNG\r\n", "CDF\u0001", "DSAA\n", "1\n0 0 0\n")] string bytes)
    {
        var contents = new TableContents(
            new NumberColumn("x", [0, 100, 0]), new NumberColumn("y", [0, 0, 100]), new NumberColumn("z", [5, 6, 7]));
        Survey ground = Through(contents, file => Survey.ReadMapTopography(file, new Gravity2DOptions()), bytes);
        Assert.That(ground.Z, Is.EqualTo(new[] { 5, 6, 7 }));
    }

    [TestCaseSource(nameof(Unsound))]
    public void Unsound_records_are_refused(FileContents contents, string fault) =>
        Assert.That(() => Through(contents, file => Table.Read(file)), Refusal(fault).And.Message.Contains("reader 'mine'"));

    [Test]
    public void A_reader_that_throws_is_named_with_the_file()
    {
        using var scratch = new Scratch();
        using var readers = new ReaderScope(Reader("mine", _ => throw new FormatException("Boom.")));
        Assert.That(
            () => Table.Read(scratch.Write("s.own", "")),
            Refusal($"The reader 'mine' failed on {scratch["s.own"]}").And.Message.Contains("Boom."));
    }

    [Test]
    public void Two_readers_of_one_file_are_both_named()
    {
        using var scratch = new Scratch();
        using var readers = new ReaderScope(Reader("one", _ => null), Reader("two", _ => null));
        Assert.That(() => Table.Read(scratch.Write("s.own", "")), Refusal("both the reader 'one' and the reader 'two'"));
    }

    [Test]
    public void A_reader_may_build_on_the_built_in_tables()
    {
        using var scratch = new Scratch();
        using var once = new ReadOnce();
        using var readers = new ReaderScope(
            Reader("negating", file => new TableContents(new NumberColumn("", [.. Table.Read(file).Numbers(0).Select(value => -value)]))));

        Assert.That(Table.Read(scratch.Write("s.own", "1\n2\n")).Numbers(0), Is.EqualTo(new[] { -1, -2 }));
        Assert.That(Table.Read(scratch.Write("s.csv", "1\n2\n")).Numbers(0), Is.EqualTo(new[] { 1, 2 }));
    }

    private static ContainsConstraint Refusal(string message) => Throws.TypeOf<InputException>().With.Message.Contains(message);

    private static PluginReader Reader(string name, Func<FileInfo, FileContents> read) => new($"reader '{name}'", new OwnFormat(read));

    /// <summary>Uses a file in which a reader finds some contents.</summary>
    private static T Through<T>(FileContents contents, Func<FileInfo, T> use, string bytes = "")
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["s.own"], System.Text.Encoding.Latin1.GetBytes(bytes));
        using var readers = new ReaderScope(Reader("mine", _ => contents));
        return use(new FileInfo(scratch["s.own"]));
    }

    private sealed class OwnFormat(Func<FileInfo, FileContents> read) : IReader
    {
        public bool Recognizes(FileInfo file, ReadOnlySpan<byte> head) => file.Extension == ".own";

        public FileContents Read(FileInfo file) => read(file);
    }
}
