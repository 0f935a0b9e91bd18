using Chi2Plugins.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Chi2Plugins.Solver;

/// <summary>
/// The span of the minimizers for some data at a few dampings: a rational Krylov space. The problem within it has a small GSVD, whose
/// sums are right at those dampings and nearly so between them.
/// </summary>
/// <param name="equations">The problem.</param>
/// <param name="data">b.</param>
internal sealed class SolutionBasis(NormalEquations equations, double[] data)
{
    private const int MostSteps = 2000;

    /// <summary>The delay of the Hestenes-Stiefel estimate: what so many steps gain stands for all that is left to gain.</summary>
    private const int Delay = 3;

    /// <summary>The columns of the basis V, and of AV.</summary>
    private readonly List<double[]> models = [], responses = [];

    /// <summary>The lower triangles of (AV)ᵀAV and VᵀRV.</summary>
    private readonly List<(double[] Seen, double[] Penalized)> products = [];

    /// <summary>The GSVD within the basis: each γ², the data's component there, and the mode as a combination of V.</summary>
    private (double Square, double Share, double[] Mix)[] modes = [];

    /// <summary>The first damping, which sets the inner product of the basis.</summary>
    private double reference;

    /// <summary>Each γ² and the data's energy at it.</summary>
    public IEnumerable<(double Square, double Energy)> Nodes => modes.Select(mode => (mode.Square, mode.Share * mode.Share));

    public double[] Solve(double lambda, int cellCount) => Combine(lambda, models, new double[cellCount], 1);

    public double[] Residual(double lambda) => Combine(lambda, responses, [.. data], -1);

    /// <summary>Takes in the minimizer at the equations' damping, and says whether that was reached.</summary>
    /// <param name="lambda">That damping.</param>
    /// <param name="tolerance">The share of the objective that may be left.</param>
    public bool Add(double lambda, double tolerance)
    {
        double[] misfit = Residual(lambda);
        double[] residual = equations.Pull(misfit);
        double[] start = Solve(lambda, residual.Length);
        double[] pushed = equations.Penalize(start);
        double[] move = new double[residual.Length];
        Vectors.AddScaled(residual, -lambda * lambda, pushed);
        double objective = Vectors.SquaredNorm(misfit) + (lambda * lambda * Vectors.Dot(start, pushed));
        List<double> gains = [];
        foreach (double gain in equations.Steps(move, residual).Take(MostSteps))
        {
            gains.Add(gain);
            objective -= gain;

            // Slow progress leaves more to come, so the steps that count grow with their number.
            int delay = Math.Max(Delay, gains.Count / 4);
            if (gains.Count >= delay && gains.TakeLast(delay).Sum() <= tolerance * Math.Abs(objective))
            {
                break;
            }
        }

        if (reference == 0)
        {
            reference = lambda;
        }

        Append(move);
        return gains.Count < MostSteps;
    }

    private double[] Combine(double lambda, List<double[]> vectors, double[] sum, double sign)
    {
        double[] coefficients = new double[vectors.Count];
        foreach ((double square, double share, double[] mix) in modes)
        {
            Vectors.AddScaled(coefficients, sign * share * square / (square + (lambda * lambda)), mix);
        }

        LongVectors.AddCombination(sum, coefficients, vectors);
        return sum;
    }

    /// <summary>Keeps what is new in a model. The basis is orthonormal under AᵀA + λ²R at the first damping.</summary>
    private void Append(double[] model)
    {
        double[] response = equations.DataOf(model);
        double[] pushed = equations.Penalize(model);
        double Size() => Math.Sqrt(Vectors.SquaredNorm(response) + (reference * reference * Vectors.Dot(model, pushed)));
        double whole = Size();

        // Gram-Schmidt, twice, since one pass leaves rounding error along the basis.
        for (int pass = 0; pass < 2; pass++)
        {
            double[] overlap = Vectors.Sum(LongVectors.Dots(responses, response), reference * reference, LongVectors.Dots(models, pushed));
            double[] correction = Vectors.Scaled(overlap, -1);
            LongVectors.AddCombination(model, correction, models);
            LongVectors.AddCombination(response, correction, responses);
            pushed = equations.Penalize(model);
        }

        double size = Size();
        if (size > 1e-8 * whole)
        {
            models.Add(Vectors.Scaled(model, 1 / size));
            responses.Add(Vectors.Scaled(response, 1 / size));
            double[] seen = LongVectors.Dots(responses, responses[^1]);
            double[] penalized = LongVectors.Dots(models, Vectors.Scaled(pushed, 1 / size));
            products.Add((seen, penalized));
            Decompose();
        }
    }

    /// <summary>Finds the modes by the Rayleigh-Ritz method, and scales each so that its data have unit length.</summary>
    private void Decompose()
    {
        Matrix<double> Whole(Func<(double[] Seen, double[] Penalized), double[]> part) =>
            Matrix<double>.Build.Dense(models.Count, models.Count, (i, j) => part(products[Math.Max(i, j)])[Math.Min(i, j)]);
        Matrix<double> seen = Whole(row => row.Seen);
        Matrix<double> penalized = Whole(row => row.Penalized);
        double[] shares = LongVectors.Dots(responses, data);
        modes =
        [
            .. from mode in seen.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns()
               let size = mode * seen * mode
               where size > 1e-15
               let mix = Vectors.Scaled(mode.ToArray(), 1 / Math.Sqrt(size))
               let penalty = Math.Max(mode * penalized * mode, 1e-14 / (reference * reference))
               select (size / penalty, Vectors.Dot(mix, shares), mix),
        ];
    }
}
