using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A U-Net in plan (Ronneberger, Fischer and Brox 2015), whose planes are the layers. tools/Training/train.py does the same.
/// </summary>
internal sealed class UNet
{
    private readonly LatticeShape shape;
    private readonly (Convolution First, Convolution Second)[] down;
    private readonly Convolution[] up;
    private readonly Convolution head;

    /// <summary>Reads the number of its levels in 32 bits, and then its layers.</summary>
    public UNet(LatticeShape shape, Stream weights)
    {
        this.shape = shape;
        using var file = new BinaryReader(weights);
        int levels = file.ReadInt32();
        down = [.. Enumerable.Range(0, levels).Select(_ => (Convolution.Read(file), Convolution.Read(file)))];
        up = [.. Enumerable.Range(1, levels - 1).Select(_ => Convolution.Read(file))];
        head = Convolution.Read(file);
    }

    /// <summary>The mean of its answers for the planes turned and mirrored in every way, since geology has no favourite bearing.</summary>
    public DenseFloats Answer(DenseFloats shown)
    {
        var answers = new DenseFloats[shape.IsSection ? 2 : 8];
        Threads.Each(answers.Length, work: 1e9, symmetry =>
        {
            int[] turned = Turned(symmetry), back = new int[turned.Length];
            for (int point = 0; point < turned.Length; point++)
            {
                back[turned[point]] = point;
            }

            answers[symmetry] = Gathered(Apply(Gathered(shown, turned)), back);
        });

        var mean = new DenseFloats(answers[0].Rows, answers[0].Columns);
        for (int plane = 0; plane < mean.Rows; plane++)
        {
            Array.ForEach(answers, answer => mean.Blend(plane, 1, 1f / answers.Length, answer, plane));
        }

        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DenseFloats Gathered(DenseFloats planes, int[] sources)
    {
        var gathered = new DenseFloats(planes.Rows, sources.Length);
        for (int plane = 0; plane < planes.Rows; plane++)
        {
            Span<float> from = planes[plane], to = gathered[plane];
            for (int point = 0; point < sources.Length; point++)
            {
                to[point] = from[sources[point]];
            }
        }

        return gathered;
    }

    private static DenseFloats Stacked(DenseFloats first, DenseFloats second)
    {
        var both = new DenseFloats(first.Rows + second.Rows, first.Columns);
        for (int plane = 0; plane < both.Rows; plane++)
        {
            (plane < first.Rows ? first[plane] : second[plane - first.Rows]).CopyTo(both[plane]);
        }

        return both;
    }

    /// <summary>For each point of a plane, the one that a symmetry of the square takes there.</summary>
    private int[] Turned(int symmetry) => Points(shape.Side, (x, y) =>
    {
        x = (symmetry & 1) == 0 ? x : shape.Side - 1 - x;
        y = (symmetry & 2) == 0 ? y : shape.Side - 1 - y;
        return (symmetry & 4) == 0 ? x + (shape.Side * y) : y + (shape.Side * x);
    });

    private int[] Points(int side, Func<int, int, int> source) =>
        [.. Enumerable.Range(0, shape.IsSection ? side : side * side).Select(point => source(point % side, point / side))];

    /// <summary>The means of two points each way.</summary>
    private DenseFloats Halved(DenseFloats planes, int side)
    {
        int[] corners = shape.IsSection ? [0, 1] : [0, 1, side, side + 1];
        var halved = new DenseFloats(planes.Rows, planes.Columns / corners.Length);
        foreach (int corner in corners)
        {
            DenseFloats own = Gathered(planes, Points(side / 2, (x, y) => (2 * x) + (2 * y * side) + corner));
            for (int plane = 0; plane < planes.Rows; plane++)
            {
                halved.Blend(plane, 1, 1f / corners.Length, own, plane);
            }
        }

        return halved;
    }

    private DenseFloats Doubled(DenseFloats planes, int side) => Gathered(planes, Points(2 * side, (x, y) => (x / 2) + (side * (y / 2))));

    private DenseFloats Apply(DenseFloats shown)
    {
        Stack<DenseFloats> levels = [];
        foreach ((Convolution first, Convolution second) in down)
        {
            int side = shape.Side >> levels.Count;
            levels.Push(second.Rectified(first.Rectified(levels.Count == 0 ? shown : Halved(levels.Peek(), 2 * side), side), side));
        }

        DenseFloats planes = levels.Pop();
        foreach (Convolution merge in up)
        {
            int side = shape.Side >> levels.Count;
            planes = merge.Rectified(Stacked(Doubled(planes, side), levels.Pop()), 2 * side);
        }

        return head.Linear(Stacked(planes, shown));
    }
}
