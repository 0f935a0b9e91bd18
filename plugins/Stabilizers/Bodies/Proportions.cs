using System.Runtime.CompilerServices;

namespace Chi2Plugins.Stabilizers;

/// <summary>The size and shape of the bodies in a model, all taken together. The mesh's last axis is the vertical one.</summary>
/// <param name="Flatness">Their height over their width.</param>
/// <param name="Bulk">The volume that they would fill at the expected contrast, over that of a cube as wide as the mesh's core.</param>
/// <param name="Weight">The problem's depth weight where they lie.</param>
internal sealed record Proportions(double Flatness, double Bulk, double Weight)
{
    /// <summary>Keeps a model of one layer or one column from making the penalty singular.</summary>
    private const double MostElongation = 20;

    /// <summary>Cells this much wider than the median are padding.</summary>
    private const double PaddingWidth = 1.4;

    /// <param name="context">The step.</param>
    /// <param name="weights">Each cell's depth weight, without its volume.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Proportions Of(StabilizerContext context, double[] weights)
    {
        (Mesh mesh, double[] model) = (context.Mesh, context.Model);
        int vertical = mesh.Axes.Count - 1;
        double energy = 0, mass = 0, logWeight = 0, sides = 0, lids = 0;
        for (int cell = 0; cell < model.Length; cell++)
        {
            if (model[cell] == 0)
            {
                continue;
            }

            // Squares, so that faint halos count for little.
            double square = model[cell] * model[cell], volume = 1;
            for (int axis = 0; axis <= vertical; axis++)
            {
                volume *= mesh.Width(cell, axis);
            }

            energy += square * volume;
            mass += Math.Abs(model[cell]) * volume;
            logWeight += square * volume * Math.Log(weights[cell]);
            for (int axis = 0; axis <= vertical; axis++)
            {
                double drops = Drop(square, model, mesh.Neighbour(cell, axis)) + Drop(square, model, mesh.Neighbour(cell, axis, -1));
                (sides, lids) = axis < vertical
                    ? (sides + (drops * volume / mesh.Width(cell, axis)), lids)
                    : (sides, lids + (drops * volume / mesh.Width(cell, axis)));
            }
        }

        return energy == 0 || vertical == 0
            ? new Proportions(Flatness: 1, Bulk: 0, weights.Average())
            : new Proportions(
                Flatness: Math.Clamp(sides / vertical / lids, 1 / MostElongation, MostElongation),
                Bulk: mass / context.Contrast / Math.Pow(CoreWidth(mesh), mesh.Axes.Count),
                Weight: Math.Exp(logWeight / energy));
    }

    private static double Drop(double square, double[] model, int neighbour) =>
        neighbour < 0 ? square : Math.Max(0, square - (model[neighbour] * model[neighbour]));

    /// <summary>The geometric mean of the mesh's horizontal lengths without padding, which is about the width of the survey.</summary>
    private static double CoreWidth(Mesh mesh)
    {
        static double Core(Axis axis)
        {
            double[] widths = [.. Enumerable.Range(0, axis.Count).Select(axis.Width).Order()];
            return widths.Where(width => width < PaddingWidth * widths[widths.Length / 2]).Sum();
        }

        return Math.Exp(mesh.Axes.SkipLast(1).Average(axis => Math.Log(Core(axis))));
    }
}
