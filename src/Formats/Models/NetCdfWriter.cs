using System.Buffers.Binary;
using System.Text;

namespace Chi2Plugins.Formats;

/// <summary>Writes values on a mesh as classic NetCDF, by the CF conventions, with NaN in inactive cells.</summary>
internal sealed class NetCdfWriter(Stream stream)
{
    private const int Text = 2, Double = 6, DimensionList = 10, VariableList = 11, AttributeList = 12;

    /// <param name="path">The file.</param>
    /// <param name="mesh">Its axes become x, y and z.</param>
    /// <param name="projection">That of x and y, if it is known.</param>
    /// <param name="fields">Each has a value for each cell.</param>
    public static void Write(string path, Mesh mesh, CoordinateSystem? projection,
        params (string Name, Quantity Quantity, double[] Values)[] fields)
    {
        int[] counts = [.. mesh.Axes.Select(axis => axis.Count)], slowestFirst = [.. Enumerable.Range(0, counts.Length).Reverse()];
        List<Variable> variables = [];
        foreach ((int index, Axis axis) in mesh.Axes.Index())
        {
            string name = "xyz"[index..(index + 1)];
            double[] edges = axis.Edges.ToArray();
            (string, object) role = index < 2 ? ("standard_name", $"projection_{name}_coordinate") : ("positive", "up");
            variables.Add(new(name, [index], [.. Enumerable.Range(0, axis.Count).Select(axis.Centre)],
                [.. Describe(axis.Quantity), role, ("axis", name.ToUpperInvariant()), ("bounds", name + "_bounds")]));
            variables.Add(new(name + "_bounds", [index, counts.Length],
                [.. edges.Zip(edges[1..]).SelectMany(cell => new[] { cell.First, cell.Second })], []));
        }

        variables.AddRange(fields.Select(field => new Variable(
            field.Name, slowestFirst, OnGrid(mesh, field.Values),
            [.. Describe(field.Quantity), ("_FillValue", double.NaN), ("grid_mapping", "crs")])));
        variables.Add(new("crs", [], [0], [.. Mapping(projection, mesh)]));

        (string, int)[] dimensions = [.. counts.Select((count, index) => ("xyz"[index..(index + 1)], count)), ("side", 2)];
        using var trial = new MemoryStream();
        new NetCdfWriter(trial).WriteHeader(dimensions, variables, start: 0);
        using FileStream file = File.Create(path);
        var writer = new NetCdfWriter(file);
        writer.WriteHeader(dimensions, variables, trial.Length);
        variables.ForEach(variable => writer.Put(variable.Values));
    }

    private static (string, object)[] Describe(Quantity quantity) => [("long_name", quantity.Name), ("units", quantity.Unit)];

    /// <summary>GDAL takes cells to be even. Its own attribute tells it where those under the survey lie, whatever the padding.</summary>
    private static IEnumerable<(string, object)> Mapping(CoordinateSystem? projection, Mesh mesh)
    {
        if (projection is { Name.Length: > 0 })
        {
            yield return ("projection", projection.Title);
        }

        if (projection?.Wkt is string wkt)
        {
            yield return ("crs_wkt", wkt);
            yield return ("spatial_ref", wkt);
        }

        (Axis x, Axis y) = (mesh.Axes[0], mesh.Axes[1]);
        (int column, int row) = (x.Count / 2, y.Count / 2);
        (double west, double south) = (x.Edges[column] - (column * x.Width(column)), y.Edges[row] - (row * y.Width(row)));
        yield return ("GeoTransform", FormattableString.Invariant($"{west} {x.Width(column)} 0 {south} 0 {y.Width(row)}"));
    }

    private static double[] OnGrid(Mesh mesh, double[] values)
    {
        double[] grid = new double[mesh.Axes.Aggregate(1, (count, axis) => count * axis.Count)];
        Array.Fill(grid, double.NaN);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            int place = 0;
            for (int axis = mesh.Axes.Count - 1; axis >= 0; axis--)
            {
                place = (place * mesh.Axes[axis].Count) + mesh.Position(cell, axis);
            }

            grid[place] = values[cell];
        }

        return grid;
    }

    private void WriteHeader((string Name, int Length)[] dimensions, List<Variable> variables, long start)
    {
        stream.Write("CDF\u0002"u8);
        Put(0, DimensionList, dimensions.Length);
        foreach ((string name, int length) in dimensions)
        {
            Put(name);
            Put(length);
        }

        Put([("Conventions", "CF-1.8")]);
        Put(VariableList, variables.Count);
        foreach (Variable variable in variables)
        {
            Put(variable.Name);
            Put([variable.Dimensions.Length, .. variable.Dimensions]);
            Put(variable.Attributes);
            Put(Double, sizeof(double) * variable.Values.Length, (int)(start >> 32), (int)start);
            start += (long)sizeof(double) * variable.Values.Length;
        }
    }

    private void Put((string Name, object Value)[] attributes)
    {
        Put(attributes.Length == 0 ? 0 : AttributeList, attributes.Length);
        foreach ((string name, object value) in attributes)
        {
            Put(name);
            if (value is double number)
            {
                Put(Double, 1);
                Put(new[] { number });
            }
            else
            {
                Put(Text);
                Put((string)value);
            }
        }
    }

    private void Put(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Put(bytes.Length);
        stream.Write([.. bytes, .. new byte[-bytes.Length & 3]]);
    }

    private void Put(params int[] words)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (int word in words)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, word);
            stream.Write(bytes);
        }
    }

    private void Put(double[] values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (double value in values)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
            stream.Write(bytes);
        }
    }

    private sealed record Variable(string Name, int[] Dimensions, double[] Values, (string Name, object Value)[] Attributes);
}
