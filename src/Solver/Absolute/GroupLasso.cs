using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>An <see cref="AbsolutePenalty"/> as a group lasso (Yuan and Lin 2006): the summed lengths of groups of rows of Lx.</summary>
internal sealed class GroupLasso
{
    private readonly int cellCount;

    /// <summary>The first row of each group, and then the number of rows.</summary>
    private readonly int[] groups;

    public GroupLasso(AbsolutePenalty penalty)
    {
        cellCount = penalty.CellCount;
        groups = penalty.Groups;
        Rows = penalty.Rows;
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

    /// <summary>Block soft thresholding: takes a threshold off the length of each group, or leaves it zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shrink(double[] terms, double threshold)
    {
        for (int group = 0; group < groups.Length - 1; group++)
        {
            double length = Length(terms, group);
            double kept = length > threshold ? 1 - (threshold / length) : 0;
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
        double greatest = terms.Select(Math.Abs).DefaultIfEmpty().Max();
        double least = greatest > 0 ? 1e-3 * greatest : 1e-9;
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
        // One further cell stands for all those that cannot move.
        int ground = cellCount;
        var regions = new Regions(cellCount + 1);
        for (int cell = 0; cell < cellCount; cell++)
        {
            if (isHeld(cell))
            {
                regions.Join(cell, ground);
            }
        }

        // A zero term holds its one cell, or ties its two together. One with more cells is taken to cost one degree.
        int wideTerms = 0;
        for (int row = 0; row < Rows.Count; row++)
        {
            if (terms[row] != 0)
            {
                continue;
            }

            int first = Rows.Starts[row];
            switch (Rows.Starts[row + 1] - first)
            {
                case 1:
                    regions.Join(Rows.Columns[first], ground);
                    break;
                case 2:
                    regions.Join(Rows.Columns[first], Rows.Columns[first + 1]);
                    break;
                case > 2:
                    wideTerms++;
                    break;
            }
        }

        int movableRegions = regions.Count - 1;
        return Math.Max(0, movableRegions - wideTerms);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Length(double[] terms, int group)
    {
        int from = groups[group];
        int to = groups[group + 1];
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

    /// <summary>Cells that are joined into regions, by union-find with path halving.</summary>
    private sealed class Regions(int cellCount)
    {
        private readonly int[] parent = [.. Enumerable.Range(0, cellCount)];

        public int Count { get; private set; } = cellCount;

        public void Join(int cell, int other)
        {
            int root = Find(cell);
            int otherRoot = Find(other);
            if (root != otherRoot)
            {
                parent[Math.Max(root, otherRoot)] = Math.Min(root, otherRoot);
                Count--;
            }
        }

        private int Find(int cell)
        {
            while (parent[cell] != cell)
            {
                parent[cell] = parent[parent[cell]];
                cell = parent[cell];
            }

            return cell;
        }
    }
}
