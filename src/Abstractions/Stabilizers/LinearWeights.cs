namespace Chi2Plugins;

/// <summary>The weight of each cell in a penalty that grows like |x| and not like x².</summary>
public static class LinearWeights
{
    /// <summary>Each cell's squared weight, without its volume. They vary more gently than those of a sum of squares.</summary>
    public static double[] Of(StabilizerContext context)
    {
        double[] weights = new double[context.Mesh.Count];
        double greatest = 0;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] = context.CellWeights[cell] / Math.Sqrt(context.Mesh.RelativeVolume(cell));
            greatest = Math.Max(greatest, weights[cell]);
        }

        // In a section, depth weighting to the first power, scaled to equal its square where it is greatest. In a volume that weighting
        // falls twice as fast, and the weights keep the same ratio to its square as in a section.
        return Array.ConvertAll(weights, weight => weight * (context.Mesh.Axes.Count < 3 ? greatest : Math.Sqrt(weight * greatest)));
    }
}
