using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using static System.FormattableString;

namespace Chi2Plugins.Formats;

/// <summary>A VTK XML rectilinear grid (.vtr) for ParaView, with its arrays appended as raw bytes.</summary>
internal static class VtkFile
{
    /// <summary>Writes each field as cell data, with NaN in inactive cells, and the flag <c>active</c>. Every axis rises.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mesh">A mesh with three axes.</param>
    /// <param name="fields">One value for each cell under each name. The first field is the one shown on opening.</param>
    public static void Write(string path, Mesh mesh, IReadOnlyList<(string Name, double[] Values)> fields)
    {
        int[][] order = [.. mesh.Axes.Select(int[] (axis) => [.. Enumerable.Range(0, axis.Count).OrderBy(axis.Centre)])];
        long places = (long)order[0].Length * order[1].Length * order[2].Length;
        using var writer = new BinaryWriter(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16));
        writer.Write(Encoding.UTF8.GetBytes(Header(mesh, [.. fields.Select(field => SecurityElement.Escape(field.Name))], places)));
        foreach ((_, double[] values) in fields)
        {
            WriteCells(cell => cell < 0 ? double.NaN : values[cell]);
        }

        WriteCells(cell => (byte)(cell < 0 ? 0 : 1));
        foreach (Axis axis in mesh.Axes)
        {
            double[] edges = [.. axis.Edges];
            Array.Sort(edges);
            writer.Write((long)sizeof(double) * edges.Length);
            writer.Write(MemoryMarshal.AsBytes(edges.AsSpan()));
        }

        writer.Write("\n  </AppendedData>\n</VTKFile>\n"u8);

        void WriteCells<T>(Func<int, T> value)
            where T : unmanaged
        {
            var row = new T[order[0].Length];
            writer.Write(places * Marshal.SizeOf<T>());
            foreach (int k in order[2])
            {
                foreach (int j in order[1])
                {
                    for (int i = 0; i < row.Length; i++)
                    {
                        row[i] = value(mesh.CellAt(order[0][i], j, k));
                    }

                    writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
                }
            }
        }
    }

    /// <summary>The centres along each axis and the first field, from a file that <see cref="Write"/> wrote.</summary>
    /// <param name="file">The file.</param>
    /// <param name="head">Its first bytes, which hold the header.</param>
    public static (double[][] Centres, double[] Values) Read(FileInfo file, string head)
    {
        const string Start = "<AppendedData encoding=\"raw\">";
        int data = head.IndexOf(Start, StringComparison.Ordinal) is >= 0 and int tag ? head.IndexOf('_', tag) + 1 : 0;
        double[] ArrayOf(string name)
        {
            string mark = $"type=\"Float64\" Name=\"{name}\" format=\"appended\" offset=\"";
            double offset = (head[..data].Split(mark) is [_, string rest] ? Number.Parse(rest.Split('"')[0]) : null)
                ?? throw new InputException($"{file} is not the model.vtr of an earlier result. Give that, or a table of values.");
            using var source = BinarySource.Open(file);
            source.SkipTo(data + (long)offset);
            return source.ReadNumbers(NumberType.Double, StoredArray.CountValues(file, [(long)source.ReadNumber(new('i', 8)) / 8]));
        }

        double[] Centres(double[] edges) => [.. edges.Zip(edges.Skip(1), (a, b) => (a + b) / 2)];
        return ([Centres(ArrayOf("x")), Centres(ArrayOf("y")), Centres(ArrayOf("z"))], ArrayOf("value"));
    }

    /// <summary>All up to the underscore, from which offsets count. Each array there follows its length in bytes.</summary>
    private static string Header(Mesh mesh, string[] names, long places)
    {
        long offset = 0;
        string extent = string.Join(' ', mesh.Axes.Select(axis => Invariant($"0 {axis.Count}")));
        string cells = string.Concat(names.Select(name => Declare(name, "Float64", sizeof(double) * places))) + Declare(
            "active", "UInt8", places);
        string edges = string.Concat(mesh.Axes.Select((axis, i) => Declare($"{"xyz"[i]}", "Float64", sizeof(double) * (axis.Count + 1L))));
        return $"""
            <?xml version="1.0"?>
            <VTKFile type="RectilinearGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
              <RectilinearGrid WholeExtent="{extent}">
                <Piece Extent="{extent}">
                  <CellData Scalars="{names[0]}">{cells}
                  </CellData>
                  <Coordinates>{edges}
                  </Coordinates>
                </Piece>
              </RectilinearGrid>
              <AppendedData encoding="raw">
                _
            """;

        string Declare(string name, string type, long bytes)
        {
            string element = Invariant($"\n        <DataArray type=\"{type}\" Name=\"{name}\" format=\"appended\" offset=\"{offset}\"/>");
            offset += sizeof(long) + bytes;
            return element;
        }
    }
}
