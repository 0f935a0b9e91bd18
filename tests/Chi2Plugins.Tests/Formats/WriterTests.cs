using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Tests.Formats;

[Units]
public class WriterTests
{
    private static readonly Quantity Metres = new("Length", "m");

    /// <summary>Three by two by two cells, with the south-west top one in the air.</summary>
    private static readonly Mesh Mesh = new(
        [new(Metres, [355_000.1, 355_010.1, 355_030.1, 355_060.1]), new(Metres, [6e6, 6e6 + 5, 6e6 + 12.5]), new(Metres, [100, 90, 60])],
        Enumerable.Range(1, 11));

    /// <summary>The digits of each value count the cell's column, row and layer from 1.</summary>
    private static readonly double[] Values = [211, 311, 121, 221, 321, 112, 212, 312, 122, 222, 322];

    [Test]
    public void A_GeoTIFF_of_one_band_keeps_its_places_its_blanks_and_a_unit_beyond_ASCII()
    {
        using var folder = new Scratch();
        var mesh = new Mesh([Axis.Uniform(new("x", "m"), 0, 20, 2), Axis.Uniform(new("y", "m"), 100, 120, 2)]);
        static double At(int column, int row) => (column, row) == (1, 1) ? double.NaN : column + (10 * row);

        GeoTiffWriter.Write(folder["map.tif"], mesh, stations: null, CoordinateSystem.Parse("EPSG:28354"), "Ω m³", [("ρ", At)]);

        Grid grid = GridFile.TryRead(new FileInfo(folder["map.tif"]), null);
        Assert.That(grid.Nodes(), Is.EqualTo((new[] { 5, 15, 5 }, new[] { 105, 105, 115 }, new[] { 0, 1, 10 })));
        Assert.That(grid.System.Code, Is.EqualTo(28354));
        Assert.That(File.ReadAllText(folder["map.tif"]), Does.Contain(">Ω m³<"));
    }

    [Test]
    public void Ubc_meshes_and_models_run_down_then_east_then_north()
    {
        using var scratch = new Scratch();

        UbcWriter.WriteMesh(scratch["mesh"], Mesh);
        UbcWriter.WriteModel(scratch["model"], Mesh, Values);

        Assert.That(File.ReadAllText(scratch["mesh"]), Is.EqualTo("3 2 2\n355000.1 6000000 100\n10 20 30\n5 7.5\n10 30\n"));
        Assert.That(File.ReadAllText(scratch["model"]).Replace('\n', ' '), Is.EqualTo("-100 112 211 212 311 312 121 122 221 222 321 322 "));
    }

    [Test]
    public void Observations_follow_their_header_and_count()
    {
        using var scratch = new Scratch();

        UbcWriter.WriteObservations(scratch["a"], ["83 -32 60000", "83 -32 1"], [[1, 2], [3, 3], [5, 6]], [0.25, -8], [1, 2]);
        UbcWriter.WriteObservations(scratch["b"], [], [[1], [2], [3]], [4], null);

        Assert.That(File.ReadAllText(scratch["a"]), Is.EqualTo("83 -32 60000\n83 -32 1\n2\n1 3 5 0.25 1\n2 3 6 -8 2\n"));
        Assert.That(File.ReadAllText(scratch["b"]), Is.EqualTo("1\n1 2 3 4\n"));
    }

    [Test]
    public void Columns_of_numbers_read_back_exactly()
    {
        using var scratch = new Scratch();
        double[] numbers = [0, 0, 0.1 + 0.2, double.MinValue, double.MinValue, -2.2250738585072014e-308, 7];

        CsvFile.WriteNumbers(scratch["t.csv"], ["i", "a,b"], numbers.Length, [row => row, row => numbers[row]]);

        string[] lines = File.ReadAllLines(scratch["t.csv"]);
        Assert.That(lines[0], Is.EqualTo("i,\"a,b\""));
        Assert.That(lines.Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)), Is.EqualTo(numbers));
    }

    [Test]
    public void A_vtk_grid_runs_east_then_north_then_up()
    {
        using var scratch = new Scratch();

        VtkFile.Write(scratch["m.vtr"], Mesh, [("value", Values), ("a<b", [.. Values.Select(value => -value)])]);

        byte[] file = File.ReadAllBytes(scratch["m.vtr"]);
        int start = Array.IndexOf(file, (byte)'_', file.AsSpan().IndexOf("<AppendedData"u8)) + 1;
        XElement root = XElement.Parse(Encoding.UTF8.GetString(file, 0, start) + "</AppendedData></VTKFile>");
        Assert.That((string)root.Element("RectilinearGrid").Attribute("WholeExtent"), Is.EqualTo("0 3 0 2 0 2"));
        Assert.That(Doubles("value"), Is.EqualTo(new[] { 112, 212, 312, 122, 222, 322, double.NaN, 211, 311, 121, 221, 321 }));
        Assert.That(Doubles("a<b")[^1], Is.EqualTo(-321));
        Assert.That(Bytes("active"), Is.EqualTo(new byte[] { 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1 }));
        Assert.That(Doubles("x"), Is.EqualTo(Mesh.Axes[0].Edges.ToArray()));
        Assert.That(Doubles("z"), Is.EqualTo(new[] { 60, 90, 100.0 }));

        byte[] Bytes(string name)
        {
            int at = start + (int)root.Descendants("DataArray").Single(array => (string)array.Attribute("Name") == name)
                .Attribute("offset");
            return file[(at + 8)..(at + 8 + (int)BitConverter.ToUInt64(file, at))];
        }

        double[] Doubles(string name) => [.. Bytes(name).Chunk(8).Select(bytes => BitConverter.ToDouble(bytes))];
    }
}
