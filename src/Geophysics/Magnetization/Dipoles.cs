using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The rough field of a model, from a dipole in each block of cells. It needs no operator.</summary>
internal static class Dipoles
{
    private const int Most = 2000;

    /// <summary>The field at each station, if the model were magnetized along each of some axes.</summary>
    public static double[][] FieldsOf(double[] model, Site site, MagneticHeader field, double[][] axes)
    {
        (Points stations, Dipole[] dipoles) = (site.Stations, Lump(model, site.Mesh));
        double[][] fields = Array.ConvertAll(axes, _ => new double[stations.Count]);
        Threads.Each(stations.Count, 20.0 * stations.Count * dipoles.Length, i =>
        {
            // By reciprocity, it is the dipoles' moments against the field of one at the station that lies along the measured direction.
            double[] d = field.Measured[Math.Min(i, field.Measured.Count - 1)].ToVector(), sum = new double[3];
            foreach (Dipole dipole in dipoles)
            {
                (double x, double y, double z) = (dipole.X - stations.X[i], dipole.Y - stations.Y[i], dipole.Z - stations.Z[i]);
                double square = Math.Max((x * x) + (y * y) + (z * z), dipole.Radius * dipole.Radius);
                double size = dipole.Moment / (square * Math.Sqrt(square)), along = 3 * ((d[0] * x) + (d[1] * y) + (d[2] * z)) / square;
                sum[0] += size * ((along * x) - d[0]);
                sum[1] += size * ((along * y) - d[1]);
                sum[2] += size * ((along * z) - d[2]);
            }

            foreach ((double[] own, double[] axis) in fields.Zip(axes))
            {
                own[i] = field.Field / (4 * Math.PI) * Vectors.Dot(sum, axis);
            }
        });
        return fields;
    }

    private static Dipole[] Lump(double[] model, Mesh mesh)
    {
        int[] cells = [.. Enumerable.Range(0, mesh.Count).Where(cell => model[cell] != 0)];
        int side = (int)Math.Ceiling(Math.Cbrt((double)cells.Length / Most));
        double Moment(int cell) => model[cell] * mesh.Width(cell, 0) * mesh.Width(cell, 1) * mesh.Width(cell, 2);
        Dipole Of(IEnumerable<int> block)
        {
            double moment = block.Sum(Moment);
            double Centre(int axis) => block.Sum(cell => Moment(cell) * mesh.Centre(cell, axis)) / moment;
            return new Dipole(Centre(0), Centre(1), Centre(2), moment, Radius: side * mesh.Width(block.First(), 0) / 2);
        }

        return [.. cells
            .GroupBy(cell => (mesh.Position(cell, 0) / side, mesh.Position(cell, 1) / side, mesh.Position(cell, 2) / side, model[cell] > 0))
            .Select(Of)];
    }

    /// <summary>Within its radius, the field grows no further.</summary>
    private readonly record struct Dipole(double X, double Y, double Z, double Moment, double Radius);
}
