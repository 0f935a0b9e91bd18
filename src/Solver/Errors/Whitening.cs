using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The map W = MV that turns errors with terms into white noise of the model's <see cref="ErrorModel.White"/> level.</summary>
/// <remarks>
/// V whitens the white and the correlated part, by taking from each datum what its <see cref="VecchiaOrder"/> predicts. It is sparse, so
/// its cost grows only as the number of data. What is left has the covariance I + UUᵀ, with a column of U for each shape. With
/// RRᵀ = I + UᵀU, the map M = I − U(R + I)⁻ᵀR⁻¹Uᵀ whitens that (Andrews 1968).
/// </remarks>
internal sealed class Whitening
{
    private readonly ErrorModel errors;
    private readonly double[] variances;
    private readonly int[] order;
    private readonly int shapeCount;
    private readonly SparseRows v, u;
    private readonly DenseCholesky r;

    /// <param name="errors">The terms.</param>
    /// <param name="variances">The variance of each datum's white noise, over that of the model's level.</param>
    public Whitening(ErrorModel errors, double[] variances)
    {
        this.errors = errors;
        this.variances = variances;
        VecchiaOrder? conditioning = errors.Correlated is SizedTerm correlated ? VecchiaOrder.Of(correlated.Term.Places!) : null;
        order = conditioning?.Order ?? [.. Enumerable.Range(0, variances.Length)];
        shapeCount = errors.Terms.Sum(each => each.Term.ShapeCount);
        v = Innovations(conditioning);
        u = v.Times(Shapes(errors.Terms), shapeCount);
        r = new DenseCholesky(IdentityPlusGram());
    }

    public void Apply(Span<double> data)
    {
        double[] white = v.Times(data.ToArray());
        double[] shares = AlongShapes(white);
        r.Factor.SolveLower(shares);
        r.Factor.SolveUpper(shares, shift: 1);
        Vectors.Difference(white, u.Times(shares)).CopyTo(data);
    }

    public void ApplyTransposed(Span<double> data)
    {
        double[] result = new double[data.Length];
        v.AddTransposedTimes(TransposedM([.. data]), result);
        result.CopyTo(data);
    }

    /// <summary>W⁻¹ times weighted data.</summary>
    public double[] Colour(double[] weighted)
    {
        double[] turned = TransposedM(weighted);
        double[] innovations = Vectors.Sum(turned, 1, u.Times(AlongShapes(turned)));
        double[] data = new double[weighted.Length];
        foreach (int datum in order)
        {
            // A row's last entry is its own datum's, which is still zero in the sum.
            data[datum] = (innovations[datum] - v.Dot(datum, data)) / v.Values[v.Starts[datum + 1] - 1];
        }

        return data;
    }

    /// <summary>The white noise to expect in a residual that has been weighted, in the data's unit.</summary>
    public double[] WhitePart(double[] weighted)
    {
        double[] white = [.. weighted];
        ApplyTransposed(white);
        Vectors.Scale(white, variances);
        return white;
    }

    /// <summary>What to expect of each term in a residual, in the data's unit.</summary>
    public double[][] Parts(double[] residual)
    {
        double[] coefficients = r.Solve(AlongShapes(v.Times(residual)));
        double[] weighted = [.. residual];
        Apply(weighted);
        double[] rest = Vectors.Difference(residual, WhitePart(weighted));

        var parts = new double[errors.Terms.Length][];
        int first = 0;
        foreach ((int k, SizedTerm sized) in errors.Terms.Index())
        {
            double[] own = Vectors.Scaled(coefficients.AsSpan(first, sized.Term.ShapeCount), sized.Size / errors.White);
            if (sized.Term.Basis is null)
            {
                // The correlated part is what all the others leave, so it is this very array, which later terms still change.
                parts[k] = rest;
            }
            else
            {
                parts[k] = sized.Term.Basis.Times(own);
                Vectors.AddScaled(rest, -1, parts[k]);
            }

            first += own.Length;
        }

        return parts;
    }

    /// <summary>Uᵀ times data.</summary>
    private double[] AlongShapes(double[] data)
    {
        double[] shares = new double[shapeCount];
        u.AddTransposedTimes(data, shares);
        return shares;
    }

    private double[] TransposedM(double[] data)
    {
        double[] shares = AlongShapes(data);
        r.Factor.SolveLower(shares, shift: 1);
        r.Factor.SolveUpper(shares);
        return Vectors.Difference(data, u.Times(shares));
    }

    /// <summary>V. Each row is the last of the inverse Cholesky factor of the covariance of a datum and its earlier neighbours.</summary>
    private SparseRows Innovations(VecchiaOrder? conditioning)
    {
        int[][] members = [.. variances.Select(int[] (_, datum) => [.. conditioning?.Earlier[datum] ?? [], datum])];
        int[] starts = new int[members.Length + 1];
        for (int datum = 0; datum < members.Length; datum++)
        {
            starts[datum + 1] = starts[datum] + members[datum].Length;
        }

        var rows = new SparseRows(starts, [.. members.SelectMany(each => each)], new double[starts[^1]]);
        Threads.Each(members.Length, 200.0 * starts[^1], datum =>
        {
            Span<double> row = rows.Values.AsSpan(starts[datum]..starts[datum + 1]);
            row[^1] = 1;
            new DenseCholesky(Covariance(members[datum])).Factor.SolveUpper(row);
        });
        return rows;
    }

    private RowMatrix Covariance(int[] data)
    {
        RowMatrix covariance = errors.Correlated is SizedTerm sized
            ? CovarianceKernel.Of(sized.Term, sized.Length, data).Lower
            : new RowMatrix(1, 1);
        Vectors.Scale(covariance.Entries, Math.Pow((errors.Correlated?.Size ?? 0) / errors.White, 2));
        for (int i = 0; i < data.Length; i++)
        {
            covariance[i][i] += variances[data[i]];
        }

        return covariance;
    }

    /// <summary>The shapes of all terms side by side, each times its size.</summary>
    private SparseRows Shapes(SizedTerm[] terms)
    {
        int count = terms.Sum(sized => sized.Term.Basis?.Starts[^1] ?? 0);
        var shapes = new SparseRows(new int[variances.Length + 1], new int[count], new double[count]);
        int next = 0;
        for (int datum = 0; datum < variances.Length; datum++)
        {
            int first = 0;
            foreach ((ErrorTerm term, double size, _) in terms)
            {
                if (term.Basis is SparseRows basis)
                {
                    for (int k = basis.Starts[datum]; k < basis.Starts[datum + 1]; k++)
                    {
                        shapes.Columns[next] = first + basis.Columns[k];
                        shapes.Values[next] = basis.Values[k] * size / errors.White;
                        next++;
                    }
                }

                first += term.ShapeCount;
            }

            shapes.Starts[datum + 1] = next;
        }

        return shapes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowMatrix IdentityPlusGram()
    {
        var gram = new RowMatrix(shapeCount, shapeCount);
        for (int datum = 0; datum < u.Count; datum++)
        {
            ReadOnlySpan<int> shapes = u.Columns.AsSpan(u.Starts[datum]..u.Starts[datum + 1]);
            ReadOnlySpan<double> sizes = u.Values.AsSpan(u.Starts[datum], shapes.Length);
            for (int k = 0; k < shapes.Length; k++)
            {
                Span<double> row = gram[shapes[k]];
                for (int other = 0; other < shapes.Length; other++)
                {
                    row[shapes[other]] += sizes[k] * sizes[other];
                }
            }
        }

        for (int shape = 0; shape < shapeCount; shape++)
        {
            gram[shape][shape] += 1;
        }

        return gram;
    }
}
