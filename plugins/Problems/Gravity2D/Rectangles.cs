using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Problems;

/// <summary>Bodies that need not fit the mesh, so that synthetic data do not come from the cells that invert them.</summary>
internal static class Rectangles
{
    /// <summary>The bodies' exact anomaly at the stations, and their mean density in each cell. Where they overlap, they add up.</summary>
    public static (double[] Data, double[] Truth) Read(FileInfo file, Mesh mesh, double[] x, double[] z, CancellationToken cancellation)
    {
        Table table = Table.Read(file);
        double[] Column(string name) => table.Numbers(
            table.Find(name) ?? throw new InputException($"{file} has no column '{name}'. Give the columns left,right,top,bottom,value."));
        double[] left = Column("left"), right = Column("right"), top = Column("top"), bottom = Column("bottom"), value = Column("value");
        double[] data = new double[x.Length], truth = new double[mesh.Count];
        for (int row = 0; row < table.RowCount; row++)
        {
            Mesh body = left[row] < right[row] && bottom[row] < top[row]
                ? new([new(mesh.Axes[0].Quantity, [left[row], right[row]]), new(mesh.Axes[1].Quantity, [top[row], bottom[row]])])
                : throw table.Fault(row, "the rectangle has no area. Give left < right and bottom < top, in metres with z up.");
            Numerics.Vectors.AddScaled(data, value[row], RectangleKernel.Assemble(body, x, z, cancellation).Column(0));
            for (int cell = 0; cell < mesh.Count; cell++)
            {
                truth[cell] += value[row] * Share(mesh, cell, 0, left[row], right[row]) * Share(mesh, cell, 1, bottom[row], top[row]);
            }
        }

        return (data, truth);
    }

    private static double Share(Mesh mesh, int cell, int axis, double low, double high)
    {
        double centre = mesh.Centre(cell, axis), width = mesh.Width(cell, axis);
        return Math.Max(0, Math.Min(high, centre + (width / 2)) - Math.Max(low, centre - (width / 2))) / width;
    }
}
