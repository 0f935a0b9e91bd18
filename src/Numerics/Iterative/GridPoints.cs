namespace Chi2Plugins.Numerics;

/// <summary>Some of the nodes of a tensor grid.</summary>
/// <param name="Axes">The coordinates of the nodes along each axis.</param>
/// <param name="Places">Each point's index in the whole grid, with the first axis fastest.</param>
internal sealed record GridPoints(double[][] Axes, int[] Places)
{
    /// <summary>
    /// A grid with every other node and both ends of each axis, and the matrix that interpolates from it to these points. That is
    /// exact for whatever is linear along each axis.
    /// </summary>
    public (GridPoints Coarse, SparseRows Interpolation) Coarsen()
    {
        double[][] coarse = [.. Axes.Select(nodes => nodes.Where((_, i) => i % 2 == 0 || i == nodes.Length - 1).ToArray())];
        int size = coarse.Aggregate(1, (product, nodes) => product * nodes.Length);
        void AddCorners(Action<int, double> add, int axis, int finePlace, int coarsePlace, int stride, double weight)
        {
            if (axis == Axes.Length)
            {
                add(coarsePlace, weight);
                return;
            }

            double[] nodes = Axes[axis];
            (int rest, int i) = Math.DivRem(finePlace, nodes.Length);
            bool isKept = i % 2 == 0 || i == nodes.Length - 1;
            double share = isKept ? 1 : (nodes[i] - nodes[i - 1]) / (nodes[i + 1] - nodes[i - 1]);
            int next = coarsePlace + (stride * ((i + 1) / 2)), nextStride = stride * coarse[axis].Length;
            AddCorners(add, axis + 1, rest, next, nextStride, weight * share);
            if (!isKept)
            {
                AddCorners(add, axis + 1, rest, next - stride, nextStride, weight * (1 - share));
            }
        }

        SparseRows fromWholeGrid = SparseRows.Build(Places.Length, size, (point, add) => AddCorners(add, 0, Places[point], 0, 1, 1));
        int[] used = [.. fromWholeGrid.Columns.Distinct().Order()];
        int[] columns = Array.ConvertAll(fromWholeGrid.Columns, place => Array.BinarySearch(used, place));
        return (new GridPoints(coarse, used), fromWholeGrid with { Columns = columns });
    }
}
