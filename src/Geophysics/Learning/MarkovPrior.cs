using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A Gaussian prior on the lattice, with the covariance S L Lᵀ S. Its correlation LLᵀ falls exponentially along each axis.
/// </summary>
/// <remarks>
/// L = RD, where R is a recursive filter along each axis in turn, and the diagonal D holds the innovations. Each matrix here has a row for
/// every cell.
/// </remarks>
internal sealed class MarkovPrior
{
    private readonly LatticeShape shape;
    private readonly float[] deviations;

    /// <summary>For each axis, how far apart neighbours are stored, how many lie along it, and their correlation.</summary>
    private readonly (int Stride, int Count, float Rho)[] axes;

    /// <param name="shape">The lattice's.</param>
    /// <param name="deviations">S, each cell's standard deviation.</param>
    /// <param name="levelRange">The columns over which the correlation falls to 1/e.</param>
    /// <param name="uprightRange">The layers over which it does.</param>
    public MarkovPrior(LatticeShape shape, float[] deviations, double levelRange, double uprightRange)
    {
        this.shape = shape;
        this.deviations = deviations;
        axes =
        [
            (1, shape.WholeSide, (float)Math.Exp(-1 / levelRange)),
            (shape.WholeSide, shape.WholeRows, (float)Math.Exp(-1 / levelRange)),
            (shape.WholeColumns, shape.Layers, (float)Math.Exp(-1 / uprightRange)),
        ];
    }

    /// <summary>The lower triangle of AᵀCA.</summary>
    public RowMatrix Between(DenseFloats matrix)
    {
        var product = new RowMatrix(matrix.Columns, matrix.Columns);
        foreach ((_, DenseFloats root) in TransposedRootTimes(matrix))
        {
            root.AddGramTo(product);
        }

        return product;
    }

    /// <summary>Multiplies a matrix by the covariance, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(DenseFloats matrix)
    {
        foreach ((int first, DenseFloats root) in TransposedRootTimes(matrix))
        {
            for (int column = 0; column < root.Rows; column++)
            {
                matrix.Blend(first + column, 0, Innovation(first + column), root, column);
            }
        }

        foreach ((int stride, int count, float rho) in axes)
        {
            for (int cell = 0; cell < matrix.Rows; cell++)
            {
                if (cell / stride % count > 0)
                {
                    matrix.Blend(cell, 1, rho, matrix, cell - stride);
                }
            }
        }

        for (int cell = 0; cell < matrix.Rows; cell++)
        {
            matrix.Blend(cell, deviations[cell], 0, matrix, cell);
        }
    }

    /// <summary>
    /// Each layer of Lᵀ S times a matrix, from the lowest up, with its first cell. Only two are held at a time, and stay in the cache.
    /// </summary>
    private IEnumerable<(int First, DenseFloats Root)> TransposedRootTimes(DenseFloats matrix)
    {
        DenseFloats root = new(shape.WholeColumns, matrix.Columns), below = new(shape.WholeColumns, matrix.Columns);
        for (int first = matrix.Rows - shape.WholeColumns; first >= 0; first -= shape.WholeColumns)
        {
            FilterLevel(matrix, first, root);
            FilterUpright(below, first, root);
            yield return (first, root);
            (root, below) = (below, root);
        }
    }

    /// <summary>S, and then Rᵀ along both level axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FilterLevel(DenseFloats matrix, int first, DenseFloats root)
    {
        (int side, float rho) = (shape.WholeSide, axes[0].Rho);
        for (int west = root.Rows - side; west >= 0; west -= side)
        {
            int east = west + side - 1;
            for (int column = east; column >= west; column--)
            {
                root.Blend(column, 0, deviations[first + column], matrix, first + column);
                root.Blend(column, 1, column < east ? rho : 0, root, Math.Min(column + 1, east));
            }

            for (int column = west; column <= east && column + side < root.Rows; column++)
            {
                root.Blend(column, 1, rho, root, column + side);
            }
        }
    }

    /// <summary>Rᵀ along the upright axis, and then D. The layer below has had its own D, which is undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FilterUpright(DenseFloats below, int first, DenseFloats root)
    {
        for (int column = 0; column < root.Rows; column++)
        {
            float own = Innovation(first + column);
            root.Blend(column, own, own * axes[2].Rho / Innovation(root.Rows + column), below, column);
        }
    }

    /// <summary>Each cell but the first along an axis takes ρ of its neighbour, and √(1 − ρ²) of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Innovation(int cell)
    {
        float own = 1;
        foreach ((int stride, int count, float rho) in axes)
        {
            own *= cell / stride % count > 0 ? MathF.Sqrt(1 - (rho * rho)) : 1;
        }

        return own;
    }
}
