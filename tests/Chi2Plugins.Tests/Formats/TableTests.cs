using System.Text;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class TableTests
{
    [TestCase("x,g\n1.5,-2\n3,40\n")]
    [TestCase("1.5 -2\r3 40")]
    [TestCase("1,5 -2\n3 40\n")]
    [TestCase("Line 7, 2024\n\nx;g\r\n1,5;-2\r\n;\r\n3;4,0D+01\r\n")]
    [TestCase("# x g\n  1.5\t −2 ! doubtful\n3   4e1\n")]
    [TestCase("2\n1.5 -2\n3 40\n")]
    [TestCase("name\tx\tg\nLine 1\t1.5\t-2\nLine 2\t3\t40\n")]
    [TestCase("x,note,g,\n\"1,5\",\"a, \"\"b\"\"\nc\",-2,\n3,,40,\n")]
    [TestCase(",x,g\n0,1.5,-2\n1,3,40\n")]
    [TestCase("x,g\n-,-\n1.5,-2\n3,40\n")]
    [TestCase(",0,1\n0,1.5,-2\n1,3,40\n")]
    [TestCase("/ x g\n/==== ====\n//Flight 3\nLine 10\n1.5 -2\nTIE 20.1\n3 40\n")]
    [TestCase("```csv\nname,x,g\na,1.5,-2\nb,3,40\nTotal,4.5,38\n```\n")]
    public void Every_spelling_gives_the_same_numbers(string text)
    {
        using var scratch = new Scratch();
        Table table = Table.Read(scratch.Write("t.txt", text));
        Assert.That(table.NumericColumns.Select(table.Numbers), Is.EqualTo(new double[][] { [1.5, 3], [-2, 40] }));
    }

    [TestCase("x,g\n950,1.5\n\"1,200\",2\n", 950, 1200)]
    [TestCase("x;g\n950;1,5\n1.200;2\n", 950, 1200)]
    [TestCase("x;g\n1.200,5;1\n1.234.567,5;2\n", 1200.5, 1234567.5)]
    [TestCase("x g\n1,200 1\n1,234,567 2\n", 1200, 1234567)]
    [TestCase("x\tg\n1 200,5\t1\n2 400,5\t2\n", 1200.5, 2400.5)]
    [TestCase("x;g\n1'200.5;1\n-2\u00A0400;2\n", 1200.5, -2400)]
    [TestCase("x;g\n1,200;0,125\n2;2\n", 1.2, 2)]
    [TestCase("1,200.5\n2,400.5\n", 1, 2)]
    public void Thousands_separators_are_taken_where_the_table_shows_what_they_are(string text, double first, double second)
    {
        using var scratch = new Scratch();
        Assert.That(Table.Read(scratch.Write("t.txt", text)).Numbers(0), Is.EqualTo(new[] { first, second }));
    }

    [Test]
    public void Titles_give_names_and_units_in_UTF_8_and_under_any_byte_order_mark(
        [Values("unmarked", "utf-8", "utf-16", "utf-16BE", "utf-32")] string name,
        [Values("Bouguer [µGal] DISTANCE (km)", "bouguer_µGal distance_km", "Bouguer Distance\nµGal km")] string header)
    {
        Encoding encoding = name == "unmarked" ? new UTF8Encoding(false) : Encoding.GetEncoding(name);
        Table table = ReadBytes([.. encoding.GetPreamble(), .. encoding.GetBytes(header + "\n1 2\n3 4\n")]);
        Assert.That((table.Find("distance"), table.Unit(0), table.Unit(1)), Is.EqualTo((1, "ugal", "km")));
    }

    [TestCase("Bouguer [µGal] DISTANCE (km)\n1 2\n3 4\n", "title of column 1")]
    [TestCase("distance_km bouguer_µGal\n1 2\n3 4\n", "title of column 2")]
    [TestCase("Bouguer Distance\nµGal km\n1 2\n3 4\n", "title of column 1")]
    [TestCase("# x,g (m/s²)\n1,2.5\n3,4.5\n", "title of column 2")]
    [TestCase("x;g\n1\u00A0200;2,5\n1\u00A0300;4,5\n", "line 2")]
    [TestCase("lat,lon,g\n54°44'N,2°10'W,1\n54°45'N,2°11'W,2\n", "line 2")]
    public void A_legacy_code_page_is_refused_where_a_title_or_a_number_needs_it(string text, string place) => Assert.That(
        () => ReadBytes(Encoding.Latin1.GetBytes(text)),
        Throws.TypeOf<InputException>().With.Message.Contains(place).And.Message.Contains("not in UTF-8"));

    [Test]
    public void A_legacy_code_page_does_no_harm_in_comments_and_labels()
    {
        Table table = ReadBytes(Encoding.Latin1.GetBytes("# Mývatn, 5 °C\nLocalité,x,g\nHöfði 1,1,2.5\nÁs,3,4.5\n"));
        Assert.That(table.Numbers(table.Choose("g")), Is.EqualTo(new[] { 2.5, 4.5 }));
    }

    [Test]
    public void A_unit_in_both_the_title_and_the_row_of_units_counts_once() =>
        Assert.That(ReadBytes([.. "x (m),g (mGal)\nm,-\n1,2.5\n3,4.5\n"u8]).Lengths(0, unstated: 1000), Is.EqualTo(new[] { 1, 3 }));

    [Test]
    public void A_unit_that_has_lost_its_prefix_is_no_unit() => Assert.That(Anomaly.Gravity.Find("\uFFFDGal"), Is.Null);

    [Test]
    public void UTF_16_with_no_byte_order_mark_is_refused_by_name([Values("utf-16", "utf-16BE")] string name) => Assert.That(
        () => ReadBytes(Encoding.GetEncoding(name).GetBytes("x g\n1 2\n3 4\n")),
        Throws.TypeOf<InputException>().With.Message.Contains("UTF-16 with no byte-order mark"));

    [TestCase("x,g\n1,2.5\n3\n5,6\n", "line 3: 1 cells")]
    [TestCase("1.5,2,9\n3,4\n5,6\n", "line 1: 3 cells")]
    [TestCase("x,g\n1,NaN\n3,4\n", "line 2: column 2 (g) holds 'NaN'")]
    [TestCase("1.5,oops\n3,4\n5,6\n", "line 1: column 2 holds 'oops'")]
    [TestCase("x;g\n1,200;3.5\n", "one decimal mark")]
    [TestCase("1,5\n2,5\n", "decimal comma")]
    [TestCase("x;g\n950;3\n1,200;4\n", "line 3: the comma in '1,200' may mark decimals or thousands")]
    [TestCase("NA,NA\n1,2\n3,4\n", "line 1: column 2 holds 'NA'")]
    [TestCase("PK\u0003\u0004 and no more", "not an xlsx workbook")]
    [TestCase("x,g\n", "no numbers")]
    [TestCase("PK\0\0\0", "not a text file")]
    public void Faults_are_named(string text, string cause)
    {
        using var scratch = new Scratch();
        FileInfo file = scratch.Write("t.csv", text);
        Assert.That(
            () => Table.Read(file, mayBeOneColumn: true).Numbers(1),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains("t.csv"));
    }

    [Test]
    public void A_matrix_does_not_lose_a_column_silently()
    {
        using var scratch = new Scratch();
        List<string> warnings = [];
        using IDisposable listening = Finding.Listen(finding => warnings.Add(finding.Message));
        Table Read(string text) => Table.ReadMatrix(scratch.Write("G.csv", text));

        Assert.That(() => Read("a,b,c\n1,2,\n3,4,\n"), Throws.TypeOf<InputException>().With.Message.Contains("column 3 (c) has no value"));
        Assert.That(() => Read("1,2,NA\n3,4,NA\n"), Throws.TypeOf<InputException>().With.Message.Contains("column 3 has no value"));
        Assert.That(Read("1,2,\n3,4,\n").NumericColumns, Has.Count.EqualTo(2));
        Assert.That(warnings, Has.One.Contains("Column 3 of G.csv is empty"));
    }

    [TestCase("z,value,x,dx\n-1.5,4,1.5,1\n-0.5,1,0.5,1\n-1.5,3,0.5,1\n-0.5,2,1.5,1\n")]
    [TestCase("1\n2\n3\n4\n")]
    [TestCase("1 2 3 4\n")]
    public void Models_land_in_their_cells(string text)
    {
        using var scratch = new Scratch();
        var mesh = new Mesh([Axis.Uniform(new("x"), 0, 2, 2), Axis.Uniform(new("z"), 0, -2, 2)]);
        Assert.That(ModelFile.Read(scratch.Write("m.csv", text), mesh), Is.EqualTo(new double[] { 1, 2, 3, 4 }));
    }

    [Test]
    public void Written_text_stays_text()
    {
        using var scratch = new Scratch();
        CsvFile.Write(scratch["t.csv"], ["a", "b,c"], [[0.1 + 0.2, null], ["=A1", "say \"hi\""], [-1, true]]);
        Assert.That(File.ReadAllText(scratch["t.csv"]), Is.EqualTo("a,\"b,c\"\n0.30000000000000004,\n'=A1,\"say \"\"hi\"\"\"\n-1,true\n"));
    }

    private static Table ReadBytes(byte[] bytes)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["t"], bytes);
        return Table.Read(new FileInfo(scratch["t"]));
    }
}
