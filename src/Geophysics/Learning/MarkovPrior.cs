using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>
/// A Gaussian prior on the lattice, with the covariance S L Lᵀ S. Its correlation LLᵀ falls exponentially along each axis.
/// </summary>
/// <remarks>L is a recursive filter, so it is never stored. Each matrix here has a row for every cell.</remarks>
/// <param name="deviations">S, each cell's standard deviation.</param>
/// <param name="levelRange">The columns over which the correlation falls to 1/e.</param>
/// <param name="uprightRange">The layers over which it does.</param>
internal sealed class MarkovPrior(float[] deviations, double levelRange, double uprightRange)
{
    /// <summary>For each axis, how far apart neighbours are stored, how many lie along it, and their correlation.</summary>
    private readonly (int Stride, int Count, float Rho)[] axes =
    [
        (1, SurveyLattice.WholeSide, (float)Math.Exp(-1 / levelRange)),
        (SurveyLattice.WholeSide, SurveyLattice.WholeSide, (float)Math.Exp(-1 / levelRange)),
        (SurveyLattice.WholeSide * SurveyLattice.WholeSide, SurveyLattice.Layers, (float)Math.Exp(-1 / uprightRange)),
    ];

    /// <summary>Overwrites a matrix with Lᵀ S times another.</summary>
    public void ApplyTransposedRoot(DenseFloats source, DenseFloats target)
    {
        for (int cell = 0; cell < source.Rows; cell++)
        {
            target.Blend(cell, 0, deviations[cell], source, cell);
        }

        foreach ((int stride, int count, float rho) in axes)
        {
            for (int cell = target.Rows - 1; cell >= 0; cell--)
            {
                if (cell / stride % count < count - 1)
                {
                    target.Blend(cell, 1, rho, target, cell + stride);
                }
            }
        }

        ScaleByInnovations(target);
    }

    /// <summary>Multiplies a matrix by the covariance, in place.</summary>
    public void Apply(DenseFloats matrix)
    {
        ApplyTransposedRoot(matrix, matrix);
        ScaleByInnovations(matrix);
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

    /// <summary>Each cell but the first along an axis takes ρ of its neighbour, and √(1 − ρ²) of its own.</summary>
    private void ScaleByInnovations(DenseFloats matrix)
    {
        for (int cell = 0; cell < matrix.Rows; cell++)
        {
            float own = 1;
            foreach ((int stride, int count, float rho) in axes)
            {
                own *= cell / stride % count > 0 ? MathF.Sqrt(1 - (rho * rho)) : 1;
            }

            matrix.Blend(cell, own, 0, matrix, cell);
        }
    }
}
