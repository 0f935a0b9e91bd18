using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>An <see cref="AbsolutePenalty"/>: the sum of the lengths of groups of rows of Lx.</summary>
internal sealed class GroupLasso
{
    private readonly int cellCount;
    private readonly int[] groups;

    public GroupLasso(AbsolutePenalty penalty)
    {
        (cellCount, Rows, groups) = (penalty.CellCount, penalty.Rows, penalty.Groups);
        Products = new PackedRows(Rows, cellCount);
    }

    public SparseRows Rows { get; }

    public PackedRows Products { get; }

    public double Value(double[] x) => Sum(Rows.Times(x));

    /// <summary>The penalty of a model with the given Lx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(double[] terms)
    {
        double sum = 0;
        for (int group = 0; group < groups.Length - 1; group++)
        {
            sum += Length(terms, group);
        }

        return sum;
    }

    /// <summary>Takes a threshold off the length of each term, or leaves it zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shrink(double[] terms, double threshold)
    {
        for (int group = 0; group < groups.Length - 1; group++)
        {
            double length = Length(terms, group), kept = length > threshold ? 1 - (threshold / length) : 0;
            for (int row = groups[group]; row < groups[group + 1]; row++)
            {
                terms[row] *= kept;
            }
        }
    }

    /// <summary>‖Lx‖².</summary>
    public PenaltyMatrix Squares() => new(Weighted(_ => 1)) { Absolute = this };

    /// <summary>The sum of squares that has the same slope at a model, and so the same minimizer. It serves linear appraisals.</summary>
    public PenaltyMatrix Tangent(double[] x)
    {
        double[] terms = Rows.Times(x);
        double least = terms.Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and double greatest ? 1e-3 * greatest : 1e-9;
        return new(Weighted(group => Math.Sqrt(0.5 / Math.Max(least, Length(terms, group)))));
    }

    /// <summary>
    /// The degrees of freedom of a minimizer, which are the directions that keep its zero terms zero (Tibshirani and Taylor 2012).
    /// For differences those are its even regions.
    /// </summary>
    /// <param name="terms">Its Lx, with exact zeros.</param>
    /// <param name="isHeld">Whether a cell is on a bound.</param>
    public int Freedom(double[] terms, Predicate<int> isHeld)
    {
        // The last region is that of the cells which cannot move.
        int[] leader = [.. Enumerable.Range(0, cellCount + 1)];
        int freedom = cellCount;
        int Find(int cell)
        {
            for (; leader[cell] != cell; cell = leader[cell])
            {
                leader[cell] = leader[leader[cell]];
            }

            return cell;
        }

        void Join(int cell, int other)
        {
            (cell, other) = (Find(cell), Find(other));
            (leader[Math.Max(cell, other)], freedom) = (Math.Min(cell, other), cell == other ? freedom : freedom - 1);
        }

        for (int cell = 0; cell < cellCount; cell++)
        {
            Join(cell, isHeld(cell) ? cellCount : cell);
        }

        for (int row = 0; row < Rows.Count; row++)
        {
            (int first, int count) = (Rows.Starts[row], terms[row] == 0 ? Rows.Starts[row + 1] - Rows.Starts[row] : 0);
            if (count is 1 or 2)
            {
                Join(Rows.Columns[first], count == 1 ? cellCount : Rows.Columns[first + 1]);
            }

            freedom -= count > 2 ? 1 : 0;
        }

        return Math.Max(0, freedom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Length(double[] terms, int group)
    {
        (int from, int to) = (groups[group], groups[group + 1]);
        return to == from + 1 ? Math.Abs(terms[from]) : Vectors.Norm(terms.AsSpan(from..to));
    }

    private Penalty Weighted(Func<int, double> factorOf)
    {
        var penalty = new Penalty(cellCount);
        for (int group = 0; group < groups.Length - 1; group++)
        {
            for (int row = groups[group]; row < groups[group + 1]; row++)
            {
                Range entries = Rows.Starts[row]..Rows.Starts[row + 1];
                penalty.Add(Rows.Columns.AsSpan(entries), Vectors.Scaled(Rows.Values.AsSpan(entries), factorOf(group)));
            }
        }

        return penalty;
    }
}
