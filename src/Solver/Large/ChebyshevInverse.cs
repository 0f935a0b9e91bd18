using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Inverts a well-conditioned penalty by Chebyshev iteration on its stencil, with no factorization.</summary>
internal sealed class ChebyshevInverse : IPenaltyInverse
{
    private readonly ChebyshevMinimizer minimizer;
    private readonly double[] result;

    public ChebyshevInverse(Stencil stencil, int[] cells)
    {
        result = new double[stencil.Slots.Length];
        minimizer = new ChebyshevMinimizer(stencil, cells, limits: null);
    }

    /// <summary>A penalty's stencil, if the iteration can invert it on some cells. It then can on any fewer.</summary>
    public static Stencil? StencilFor(PenaltyMatrix penalty, Mesh mesh, int[] cells)
    {
        Stencil? stencil = penalty.ToStencil(mesh);
        if (stencil is null || penalty.LeastOwnShare >= ChebyshevMinimizer.LeastEigenvalue)
        {
            return stencil;
        }

        // The smoothest models are the hardest, so the test is to recover a constant one.
        double[] constant = Array.ConvertAll(cells, _ => 1.0).Scatter(cells, mesh.Count);
        double[] recovered = new ChebyshevInverse(stencil, cells).Apply(penalty.Apply(constant));
        double[] error = Vectors.Difference(recovered, constant);
        return Vectors.Norm(error) <= 2 * ChebyshevMinimizer.Accuracy * Vectors.Norm(constant) ? stencil : null;
    }

    public double[] Apply(double[] b)
    {
        minimizer.Minimize(b, result);
        return result;
    }
}
