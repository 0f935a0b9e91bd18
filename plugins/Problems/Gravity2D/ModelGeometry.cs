using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Recovers a mesh from the cell centres in a model file. Cells that the file leaves out are inactive.</summary>
internal static class ModelGeometry
{
    private const string Mend = "Give the columns x,z,value,dx,dz, or describe the mesh with --grid, --extent and --depth, or --mesh.";

    // In cell widths: room for centres printed to a few digits.
    private const double Tolerance = 1e-2;
    private const int MostIntervals = 100_000;

    public static Mesh Recover(FileInfo file)
    {
        Table table = Table.Read(file);
        (int xColumn, int zColumn) = (table.Find("x"), table.Find("z"), table.NumericColumns) switch
        {
            ({ } namedX, { } namedZ, _) => (namedX, namedZ),
            (null, null, [int first, int second, _]) => (first, second),
            _ => throw new InputException($"{file} does not say where its cells are. {Mend}"),
        };
        double[] x = table.Numbers(xColumn), z = table.Numbers(zColumn);
        Axis[] axes = Section.Axes([.. Edges(x, "dx")], [.. Edges(z, "dz").AsEnumerable().Reverse()]);
        return new Mesh(axes, x.Zip(z, (along, up) => axes[0].Locate(along) + (axes[0].Count * axes[1].Locate(up))).Distinct().Order());

        List<double> Edges(double[] centres, string widths) =>
            (table.Find(widths) is { } column ? EdgesFromWidths(centres, table.Numbers(column)) : EvenEdges(centres))
            ?? throw new InputException($"{file}: the cell sizes {widths} are missing or do not fit the centres. {Mend}");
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
