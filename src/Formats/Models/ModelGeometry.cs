namespace Chi2Plugins.Formats;

/// <summary>Recovers a mesh from the cell centres in a model file. Cells that the file leaves out are inactive.</summary>
internal static class ModelGeometry
{
    // In cell widths: room for centres printed to a few digits.
    private const double Tolerance = 1e-2;
    private const int MostIntervals = 100_000, MostPlaces = 100_000_000;

    public static Mesh Recover(FileInfo file, IReadOnlyList<Quantity> quantities, string[]? names = null)
    {
        names ??= ModelFile.AxisTitles(quantities.Count);
        string mend = $"Give the columns {string.Join(',', names)},value,d{string.Join(",d", names)}, "
            + "or describe the mesh with --grid, --extent and --depth, or --mesh.";
        Table table = Table.Read(file);
        int[] columns = [.. names.Select(name => table.Find(name)).OfType<int>()];
        columns = columns.Length == names.Length ? columns
            : columns.Length == 0 && table.NumericColumns.Count == names.Length + 1 ? [.. table.NumericColumns.SkipLast(1)]
            : throw new InputException($"{file} does not say where its cells are. {mend}");
        double[][] centres = Array.ConvertAll(columns, table.Numbers);
        Axis[] axes = [.. names.Select(ReadAxis)];
        return axes.Aggregate(1.0, (places, axis) => places * axis.Count) <= MostPlaces
            ? new Mesh(axes, Enumerable.Range(0, table.RowCount).Select(GridIndex).Distinct().Order())
            : throw new InputException($"{file}: its cells span a grid above the limit of {MostPlaces} places. {mend}");

        int GridIndex(int row) => Enumerable.Range(0, axes.Length).Reverse()
            .Aggregate(0, (index, axis) => (index * axes[axis].Count) + axes[axis].Locate(centres[axis][row]));

        Axis ReadAxis(string name, int axis)
        {
            List<double>? edges = table.Find("d" + name) is { } widths
                ? EdgesFromWidths(centres[axis], table.Numbers(widths))
                : EvenEdges(centres[axis]);
            return edges is not null && edges.Zip(edges.Skip(1)).All(pair => pair.Second - pair.First is > 0 and < double.PositiveInfinity)
                ? new Axis(quantities[axis], name == "z" ? edges.AsEnumerable().Reverse() : edges)
                : throw new InputException($"{file}: the cell sizes d{name} are missing or do not fit the centres. {mend}");
        }
    }

    private static List<double>? EdgesFromWidths(double[] centres, double[] widths)
    {
        List<double> edges = [];
        foreach ((double centre, double width) in centres.Zip(widths).Distinct().Order())
        {
            double start = centre - (width / 2), gap = edges.Count == 0 ? width : start - edges[^1];
            if (width <= 0 || gap < -Tolerance * width)
            {
                return null;
            }

            if (gap > Tolerance * width)
            {
                edges.Add(start);
            }

            edges.Add(centre + (width / 2));
        }

        return edges;
    }

    private static List<double>? EvenEdges(double[] centres)
    {
        double[] sorted = [.. centres.Distinct().Order()];
        if (sorted.Length < 2)
        {
            return null;
        }

        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (a, b) => b - a)];
        double smallest = gaps.Min(), steps = gaps.Sum(gap => Math.Round(gap / smallest)), width = (sorted[^1] - sorted[0]) / steps;
        bool isEven = steps <= MostIntervals
            && sorted.All(centre => Math.Abs(Math.IEEERemainder(centre - sorted[0], width)) < Tolerance * width);
        return isEven ? [.. Enumerable.Range(0, (int)steps + 2).Select(i => sorted[0] + ((i - 0.5) * width))] : null;
    }
}
