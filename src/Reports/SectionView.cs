using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>The window on a vertical section beneath a line of stations, in which any value per cell can be drawn.</summary>
internal sealed class SectionView
{
    private const double LeastHeight = 170, GreatestHeight = 420, Headroom = 12;
    private readonly Mesh mesh;
    private readonly double[][] stations;
    private readonly Scale across, upward;
    private readonly double exaggeration, height;

    public SectionView(Mesh mesh, double[][] stations)
    {
        (this.mesh, this.stations) = (mesh, stations);
        across = Across(mesh.Axes[0], stations[0]);
        (double bottom, double top) = Scale.Extent([.. mesh.Axes[1].Edges, .. stations[1]]);
        double trueHeight = Figure.RowWidth * (top - bottom) / across.Length;
        exaggeration = trueHeight > GreatestHeight ? 1 / Math.Ceiling(trueHeight / GreatestHeight) : Math.Ceiling(LeastHeight / trueHeight);
        height = (trueHeight * exaggeration) + Headroom;
        upward = Scale.Coordinate(mesh.Axes[1].Quantity, bottom, bottom + ((top - bottom) * height / (height - Headroom)), across.Length);
    }

    public string Exaggeration => Describe(exaggeration);

    public bool IsCropped => Scale.Extent(mesh.Axes[0].Edges) is var (left, right) && (left < across.Min || right > across.Max);

    public static string Describe(double exaggeration) =>
        exaggeration == 1 ? "no vertical exaggeration" : $"vertical exaggeration {Numbers.Format(exaggeration, 3)}×";

    /// <summary>The whole axis and every station, less the padding: the widened cells beyond the outermost stations.</summary>
    public static Scale Across(Axis axis, double[] stations)
    {
        (double first, double last) = Scale.Extent(stations);
        (double left, double right) = Scale.Extent([.. axis.Edges, .. stations]);
        if (axis.IsLogarithmic)
        {
            return new Scale(axis.Quantity.ToString(), left, right) { IsLogarithmic = true };
        }

        double finest = Enumerable.Range(0, axis.Count).Min(axis.Width);
        if (last - first > finest && Math.Max(axis.Width(0), axis.Width(axis.Count - 1)) > 1.01 * finest)
        {
            (left, right) = (Math.Max(left, first - (finest / 2)), Math.Min(right, last + (finest / 2)));
        }

        return Scale.Coordinate(axis.Quantity, left, right, right - left);
    }

    /// <summary>A section with the ground and the stations marked, beneath another panel or first in its figure.</summary>
    public Panel Draw(string heading, double[] values, ColourScale colours, Panel? above, bool labelled = true)
    {
        var panel = new Panel(Figure.Row(height, above), across with { IsLabelled = labelled }, upward) { Heading = heading };
        panel.Paint(mesh, values, colours);
        (double[] x, double[] z) = Ground(mesh);
        panel.Line(x, z, Panel.Ink, "Ground", thickness: 0.9);
        int[] shown = Thinning.Choose(stations[0], stations[1]);
        panel.Pins(stations[0].At(shown), stations[1].At(shown), "Stations");
        return panel;
    }

    /// <summary>The top of the active cells, column by column.</summary>
    public static (double[] X, double[] Z) Ground(Mesh mesh)
    {
        Axis columns = mesh.Axes[0];
        double[] x = new double[2 * columns.Count], z = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], z[i]) = (columns.Edges[(i + 1) / 2], double.NegativeInfinity);
        }

        for (int cell = 0; cell < mesh.Count; cell++)
        {
            int i = 2 * mesh.Position(cell, 0);
            z[i] = z[i + 1] = Math.Max(z[i], mesh.Centre(cell, 1) + (mesh.Width(cell, 1) / 2));
        }

        return (x, z);
    }
}
