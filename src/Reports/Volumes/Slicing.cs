using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>One map of a volume.</summary>
/// <param name="Heading">Where it lies.</param>
/// <param name="Plane">Its cells.</param>
/// <param name="Elevation">Its elevation at a column and a row.</param>
internal sealed record Slice(string Heading, Plane Plane, Func<int, int, double> Elevation);

/// <summary>
/// Chooses the maps of a volume: level ones where the user asks, and under a survey ones that follow the ground.
/// </summary>
internal sealed class Slicing(Window window)
{
    /// <summary>Beneath the strongest body, slices go on until this share of the model's squares lies above them.</summary>
    private const double ShareShown = 0.75;

    private readonly Mesh mesh = window.Mesh;
    private readonly Drape drape = new(window.Mesh);

    /// <summary>A volume without stations has no ground.</summary>
    public bool IsLevel => window.Stations[0].Length == 0;

    public Slice At(int layer) => new("At " + window.Describe(2, layer), window.Cut(2, layer), (_, _) => mesh.Axes[2].Centre(layer));

    /// <summary>Evenly spaced from the top of the strongest body down, or beyond if that is thin; one is through its centre.</summary>
    public Slice[] Through(Focus focus, double[] model, int most)
    {
        int[] layers = window.Positions(2);
        Slice[] all = IsLevel ? Array.ConvertAll(layers, At) : [.. drape.Depths.Select(Under).Where(slice => slice.Plane.Cells.Length > 0)];
        int Index(int layer) => Nearest(all, focus.Column, focus.Row, mesh.Axes[2].Centre(layer));
        double[] squares = Array.ConvertAll(all, slice => slice.Plane.Cells.Sum(cell => model[cell] * model[cell]));
        int bulk = ColourScale.IsFarFromZero(model) ? 0 : Holding(squares, ShareShown);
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

    /// <summary>An elevation that lies well under nearly all of a model, so that a section need go no deeper.</summary>
    public double Beneath(double[] model)
    {
        int[] layers = window.Positions(2);
        double[] squares = new double[mesh.Axes[2].Count];
        for (int cell = 0; cell < model.Length; cell++)
        {
            squares[mesh.Position(cell, 2)] += model[cell] * model[cell];
        }

        double lowest = mesh.Axes[2].Centre(layers[Holding(squares.At(layers), share: 0.99)]);
        return lowest - (mesh.Axes[2].Centre(layers[0]) - lowest);
    }

    public static int Nearest(Slice[] slices, int column, int row, double elevation) =>
        Enumerable.Range(0, slices.Length).MinBy(i => Math.Abs(slices[i].Elevation(column, row) - elevation));

    /// <summary>The first place at which a running sum reaches a share of the whole.</summary>
    private static int Holding(double[] parts, double share) =>
        Enumerable.Range(0, parts.Length).FirstOrDefault(k => parts.Take(k + 1).Sum() >= share * parts.Sum());

    private Slice Under(double depth) => new(
        $"{Numbers.Format(depth, depth < 10 ? 2 : 3)} {mesh.Axes[2].Quantity.Unit} below the ground",
        window.Gather(0, 1, (i, j) => drape.CellAt(i, j, depth)),
        (i, j) => drape.Ground(i, j) - depth);
}
