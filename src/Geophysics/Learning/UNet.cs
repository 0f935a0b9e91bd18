using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A U-Net in plan (Ronneberger, Fischer and Brox 2015), whose planes are the layers. tools/Training/train.py does the same.
/// </summary>
internal sealed class UNet
{
    private const int Levels = 4, Symmetries = 8;

    private readonly (Convolution First, Convolution Second)[] down;
    private readonly Convolution[] up;
    private readonly Convolution head;

    public UNet(Stream weights)
    {
        using var file = new BinaryReader(weights);
        down = [.. Enumerable.Range(0, Levels).Select(_ => (Convolution.Read(file), Convolution.Read(file)))];
        up = [.. Enumerable.Range(1, Levels - 1).Select(_ => Convolution.Read(file))];
        head = Convolution.Read(file);
    }

    /// <summary>The mean of its answers for the planes turned and mirrored in every way, since geology has no favourite bearing.</summary>
    public DenseFloats Answer(DenseFloats shown)
    {
        var answers = new DenseFloats[Symmetries];
        Threads.Each(Symmetries, work: 1e9, symmetry =>
        {
            int[] turned = Turned(Convolution.SideOf(shown), symmetry);
            int[] back = [.. turned.Index().OrderBy(at => at.Item).Select(at => at.Index)];
            answers[symmetry] = Gathered(Apply(Gathered(shown, turned)), back);
        });

        var mean = new DenseFloats(answers[0].Rows, answers[0].Columns);
        for (int plane = 0; plane < mean.Rows; plane++)
        {
            Array.ForEach(answers, answer => mean.Blend(plane, 1, 1f / Symmetries, answer, plane));
        }

        return mean;
    }

    /// <summary>For each point of a plane, the one that a symmetry of the square takes there.</summary>
    private static int[] Turned(int side, int symmetry) => Points(side, (x, y) =>
    {
        x = (symmetry & 1) == 0 ? x : side - 1 - x;
        y = (symmetry & 2) == 0 ? y : side - 1 - y;
        return (symmetry & 4) == 0 ? x + (side * y) : y + (side * x);
    });

    private static int[] Points(int side, Func<int, int, int> source) =>
        [.. Enumerable.Range(0, side * side).Select(point => source(point % side, point / side))];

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

    /// <summary>The means of squares of four points.</summary>
    private static DenseFloats Halved(DenseFloats planes)
    {
        int side = Convolution.SideOf(planes);
        var halved = new DenseFloats(planes.Rows, planes.Columns / 4);
        foreach (int corner in (int[])[0, 1, side, side + 1])
        {
            DenseFloats corners = Gathered(planes, Points(side / 2, (x, y) => (2 * x) + (2 * y * side) + corner));
            for (int plane = 0; plane < planes.Rows; plane++)
            {
                halved.Blend(plane, 1, 0.25f, corners, plane);
            }
        }

        return halved;
    }

    private static DenseFloats Doubled(DenseFloats planes)
    {
        int side = Convolution.SideOf(planes);
        return Gathered(planes, Points(2 * side, (x, y) => (x / 2) + (side * (y / 2))));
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

    private DenseFloats Apply(DenseFloats shown)
    {
        Stack<DenseFloats> levels = [];
        foreach ((Convolution first, Convolution second) in down)
        {
            levels.Push(second.Rectified(first.Rectified(levels.Count == 0 ? shown : Halved(levels.Peek()))));
        }

        DenseFloats planes = levels.Pop();
        foreach (Convolution merge in up)
        {
            planes = merge.Rectified(Stacked(Doubled(planes), levels.Pop()));
        }

        return head.Linear(Stacked(planes, shown));
    }
}
