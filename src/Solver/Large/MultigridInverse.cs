using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Chi2Plugins.Solver;

/// <summary>Inverts a penalty on a mesh that is too wide for a band, in time and memory that grow as the number of cells.</summary>
/// <remarks>
/// Its null space is sought among the models that are linear along each axis, where that of differences up to order 2 lies.
/// </remarks>
internal sealed class MultigridInverse : IPenaltyInverse
{
    private readonly int[] cells;
    private readonly int cellCount;
    private readonly List<double[]> nullSpace;
    private readonly MultigridSolver solver;

    public MultigridInverse(Quadratic problem, int[] cells)
    {
        Mesh mesh = problem.Path.Mesh;
        this.cells = cells;
        cellCount = mesh.Count;
        nullSpace = Unpenalized(problem.Penalty, MultilinearBasis(mesh));
        solver = new MultigridSolver(problem.Penalty.Submatrix(cells), Cells.Points(mesh, cells), nullSpace, problem.Cancellation);
    }

    public IEnumerable<double[]> NullVectors => nullSpace.Select(vector => vector.Scatter(cells, cellCount));

    public bool IsReliable => solver.Converges;

    public double[] Apply(double[] b) => solver.ApplyPolynomial(b.Gather(cells)).Scatter(cells, cellCount);

    public double[] Solve(double[] b) => solver.Solve(b.Gather(cells)).Scatter(cells, cellCount);

    /// <summary>An orthonormal basis of 1, x, y, xy and so on.</summary>
    private List<double[]> MultilinearBasis(Mesh mesh)
    {
        List<double[]> basis = [Array.ConvertAll(cells, _ => 1 / Math.Sqrt(cells.Length))];
        for (int axis = 0; axis < mesh.Axes.Count; axis++)
        {
            double[] coordinate = Array.ConvertAll(cells, cell => mesh.Centre(cell, axis) - mesh.Centre(cells[0], axis));
            foreach (double[] earlier in basis.ToArray())
            {
                double[] product = [.. earlier];
                Vectors.Scale(product, coordinate);
                double whole = Vectors.Norm(product);

                // Gram-Schmidt, twice, since one pass leaves rounding error along the basis.
                Vectors.Orthogonalize(product, basis);
                Vectors.Orthogonalize(product, basis);
                double size = Vectors.Norm(product);
                if (size > 1e-8 * whole)
                {
                    basis.Add(Vectors.Scaled(product, 1 / size));
                }
            }
        }

        return basis;
    }

    /// <summary>The combinations of a basis whose penalty is rounding error: that of the eigenvalues, or that of the differences.</summary>
    private List<double[]> Unpenalized(PenaltyMatrix penalty, List<double[]> basis)
    {
        double[,] gram = penalty.InnerProducts([.. basis.Select(vector => vector.Scatter(cells, cellCount))]);
        Evd<double> eigen = Matrix<double>.Build.DenseOfArray(gram).Evd(Symmetricity.Symmetric);
        double rounding = (1e-14 * eigen.D.Diagonal().Maximum()) + (1e-20 * penalty.Diagonal.Gather(cells).Average());
        List<double[]> unpenalized = [];
        foreach (int k in Enumerable.Range(0, basis.Count).Where(k => eigen.D[k, k] <= rounding))
        {
            double[] combination = new double[cells.Length];
            for (int j = 0; j < basis.Count; j++)
            {
                Vectors.AddScaled(combination, eigen.EigenVectors[j, k], basis[j]);
            }

            unpenalized.Add(combination);
        }

        return unpenalized;
    }
}
