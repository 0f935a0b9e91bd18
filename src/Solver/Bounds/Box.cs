using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Each cell's bounds, which may be infinite. Equal bounds fix a cell.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public static Box Create(int cellCount, double[]? lower, double[]? upper) =>
        new(lower ?? Filled(cellCount, double.NegativeInfinity), upper ?? Filled(cellCount, double.PositiveInfinity));

    /// <summary>What some boxes all allow.</summary>
    /// <exception cref="InputException">That is nothing, in some cell.</exception>
    public static Box Common(IEnumerable<Box> boxes)
    {
        Box common = boxes.Aggregate((a, b) => new([.. a.Lower.Zip(b.Lower, Math.Max)], [.. a.Upper.Zip(b.Upper, Math.Min)]));
        return common.Lower.Zip(common.Upper).All(pair => pair.First <= pair.Second)
            ? common
            : throw new InputException("Data sets of one property have bounds that exclude each other. Give them the same bounds.");
    }

    /// <summary>Whether every cell is either fixed or free of bounds.</summary>
    public bool IsOpen =>
        Lower.Zip(Upper).All(pair => pair.First == pair.Second || !(double.IsFinite(pair.First) || double.IsFinite(pair.Second)));

    /// <summary>The bounds on the model less a centre.</summary>
    public Box Around(double[] centre) => new(Vectors.Difference(Lower, centre), Vectors.Difference(Upper, centre));

    public double[] Clip(double[] x)
    {
        var clipped = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            clipped[i] = x[i] < Lower[i] ? Lower[i] : x[i] > Upper[i] ? Upper[i] : x[i];
        }

        return clipped;
    }

    public bool Contains(double[] x) => Clip(x).AsSpan().SequenceEqual(x);

    /// <summary>The cells, in the given order, that are not fixed.</summary>
    public int[] Unfixed(int[] order) => Array.FindAll(order, cell => Lower[cell] < Upper[cell]);

    /// <summary>The cells, in the given order, that lie strictly within their bounds.</summary>
    public int[] Inside(int[] order, double[] x) => Array.FindAll(order, cell => IsInside(cell, x[cell]));

    public bool IsInside(int cell, double value) => Lower[cell] < value && value < Upper[cell];

    /// <summary>The cells, in the given order, that a step down the gradient does not press against a bound.</summary>
    public int[] Movable(int[] order, double[] x, double[] gradient) =>
        Array.FindAll(order, cell => (x[cell] > Lower[cell] || gradient[cell] < 0) && (x[cell] < Upper[cell] || gradient[cell] > 0));

    private static double[] Filled(int count, double value)
    {
        var values = new double[count];
        Array.Fill(values, value);
        return values;
    }
}
