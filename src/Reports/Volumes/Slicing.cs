namespace Chi2Plugins.Reports;

/// <summary>One map of a volume.</summary>
/// <param name="Heading">Where it lies.</param>
/// <param name="Plane">Its cells.</param>
/// <param name="Elevation">Its elevation at a column and a row.</param>
internal sealed record Slice(string Heading, Plane Plane, Func<int, int, double> Elevation);

/// <summary>
/// Chooses the maps of a volume: level ones where the user asks or the ground is level, and otherwise ones that follow it.
/// </summary>
internal sealed class Slicing(Window window)
{
    /// <summary>Beneath the strongest body, slices go on until this share of the model's squares lies above them.</summary>
    private const double ShareShown = 0.75;

    private readonly Mesh mesh = window.Mesh;
    private readonly Drape drape = new(window.Mesh);

    public bool IsLevel => window.Positions(0).All(i => window.Positions(1).All(j => mesh.CellAt(i, j, window.Positions(2)[0]) >= 0));

    public Slice At(int layer) => new("At " + window.Describe(2, layer), window.Cut(2, layer), (_, _) => mesh.Axes[2].Centre(layer));

    /// <summary>Evenly spaced from the top of the strongest body down, or beyond if that is thin; one is through its centre.</summary>
    public Slice[] Through(Focus focus, double[] model, int most)
    {
        int[] layers = window.Positions(2);
        Slice[] all = IsLevel ? Array.ConvertAll(layers, At) : [.. drape.Depths.Select(Under).Where(slice => slice.Plane.Cells.Length > 0)];
        int Index(int layer) => Nearest(all, focus.Column, focus.Row, mesh.Axes[2].Centre(layer));
        double[] squares = Array.ConvertAll(all, slice => slice.Plane.Cells.Sum(cell => model[cell] * model[cell]));
        int bulk = Plots.ColourScale.IsFarFromZero(model) ? 0
            : Enumerable.Range(0, all.Length).First(k => squares.Take(k + 1).Sum() >= ShareShown * squares.Sum());
        (int count, int centre, int first, int last) =
            (Math.Min(most, all.Length), Index(focus.Layer), Index(focus.Top), Math.Max(Index(focus.Bottom), bulk));
        while (last - first + 1 < count)
        {
            (first, last) = (Math.Max(0, first - 1), Math.Min(all.Length - 1, last + 1));
        }

        int[] chosen = [.. Enumerable.Range(0, count).Select(i => first + (int)Math.Round((last - first) * i / Math.Max(1.0, count - 1)))];
        chosen[Enumerable.Range(0, count).MinBy(i => Math.Abs(chosen[i] - centre))] = centre;
        return Array.ConvertAll(chosen, index => all[index]);
    }

    public static int Nearest(Slice[] slices, int column, int row, double elevation) =>
        Enumerable.Range(0, slices.Length).MinBy(i => Math.Abs(slices[i].Elevation(column, row) - elevation));

    private Slice Under(double depth) => new(
        $"{Numbers.Format(depth, depth < 10 ? 2 : 3)} {mesh.Axes[2].Quantity.Unit} below the ground",
        window.Gather(0, 1, (i, j) => drape.CellAt(i, j, depth)),
        (i, j) => drape.Ground(i, j) - depth);
}
