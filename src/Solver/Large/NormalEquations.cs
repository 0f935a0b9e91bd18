using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Preconditioned conjugate gradients (PCG) on (AᵀA + λ²R)x = g over some cells. They need no R⁻¹ and no null space, and few steps where
/// the data see most of the model. The preconditioner is λ²R + cI, where c is the size of AᵀA on the models that the penalty lets through.
/// </summary>
/// <remarks>Vectors have an entry for each of the cells. One thread uses it at a time.</remarks>
internal sealed class NormalEquations
{
    /// <summary>Up to this width, a band is quicker than multigrid.</summary>
    private const int NarrowBand = 16;

    /// <summary>Until the diagonal of λ²R is this many times c, the preconditioner's own diagonal serves as well as it does.</summary>
    private const double Stiff = 4;

    private readonly Quadratic problem;
    private readonly int[] cells;
    private readonly PackedRows penalty;
    private readonly Lazy<Multigrid>? multigrid;
    private readonly double[] diagonal;

    /// <summary>The direction of search p, with AᵀAp and Rp.</summary>
    private readonly double[] direction, seen, penalized;

    /// <summary>Working arrays: for the operator's products over the whole mesh, and for the preconditioner's result.</summary>
    private readonly double[] model, data, scaled;

    private Func<double[], double[]> precondition = vector => vector;
    private double lambda;

    /// <summary>The preconditioner's c.</summary>
    private double mass;

    public NormalEquations(Quadratic problem, int[] cells)
    {
        this.problem = problem;
        this.cells = cells;
        diagonal = problem.Penalty.Diagonal.Gather(cells);
        SparseRows matrix = problem.Penalty.Submatrix(cells);
        penalty = new PackedRows(matrix, cells.Length);
        if (problem.Penalty.Bandwidth(cells) > NarrowBand)
        {
            multigrid = new(() => new Multigrid(matrix, Cells.Points(problem.Path.Mesh, cells)));
        }

        direction = new double[cells.Length];
        seen = new double[cells.Length];
        penalized = new double[cells.Length];
        model = new double[problem.Centre.Length];
        data = new double[problem.Data.Length];
        scaled = new double[cells.Length];
    }

    public void Damp(double damping)
    {
        lambda = damping;
        bool hasPreconditioner = mass > 0;
        if (!hasPreconditioner)
        {
            // The first estimate of c has no preconditioner to smooth its probe, so it serves only to make one.
            RenewPreconditioner();
        }

        RenewPreconditioner();
    }

    public double[] DataOf(double[] x) => problem.Operator.Apply(x.Scatter(cells, model.Length));

    public double[] Pull(double[] weighted) => problem.Operator.ApplyTransposed(weighted).Gather(cells);

    public double[] Penalize(double[] x)
    {
        double[] product = new double[cells.Length];
        penalty.Times(x, product);
        return product;
    }

    /// <summary>Takes one step at a time, and gives how much each lowers the objective. It ends only where nothing is left.</summary>
    /// <param name="x">Is moved.</param>
    /// <param name="residual">g − (AᵀA + λ²R)x, which is kept up to date.</param>
    /// <param name="pull">If given, it loses AᵀA times each move.</param>
    public IEnumerable<double> Steps(double[] x, double[] residual, double[]? pull = null)
    {
        // An infinite energy before the first step makes that one of steepest descent.
        double last = double.PositiveInfinity;
        while (true)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] correction = precondition(residual);
            double energy = Vectors.Dot(residual, correction);
            Vectors.Scale(direction, energy / last);
            Vectors.AddScaled(direction, 1, correction);
            Multiply();
            double curvature = Vectors.Dot(direction, seen) + (lambda * lambda * Vectors.Dot(direction, penalized));
            double length = energy / curvature;
            if (length is not (> 0 and < double.PositiveInfinity))
            {
                yield break;
            }

            Vectors.AddScaled(x, length, direction);
            Vectors.AddScaled(residual, -length, seen);
            Vectors.AddScaled(residual, -length * lambda * lambda, penalized);
            Vectors.AddScaled(pull, -length, seen);
            last = energy;
            yield return length * energy;
        }
    }

    /// <summary>Takes c as the Rayleigh quotient of AᵀA at random signs that the present preconditioner has smoothed.</summary>
    private void RenewPreconditioner()
    {
        double[] passed = precondition(new Random(1).NextSigns(cells.Length));
        mass = Math.Max(Vectors.SquaredNorm(DataOf(passed)) / Vectors.SquaredNorm(passed), double.Epsilon);
        precondition = Preconditioner();
    }

    /// <summary>Brings <see cref="seen"/> and <see cref="penalized"/> up to date with the direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply()
    {
        Array.Clear(model);
        for (int i = 0; i < cells.Length; i++)
        {
            model[cells[i]] = direction[i];
        }

        problem.Operator.ApplyNormal(model, data);
        for (int i = 0; i < cells.Length; i++)
        {
            seen[i] = model[cells[i]];
        }

        penalty.Times(direction, penalized);
    }

    /// <summary>The inverse of R + (c/λ²)I, since a common factor does not matter. Each call may overwrite the last result.</summary>
    private Func<double[], double[]> Preconditioner()
    {
        double shift = Math.Max(mass / (lambda * lambda), 1e-12 * diagonal.Max());
        double[] Copy(double[] vector)
        {
            vector.CopyTo(scaled, 0);
            return scaled;
        }

        if (diagonal.Max() <= Stiff * shift || problem.Penalty.IsDiagonal)
        {
            double[] inverse = Array.ConvertAll(diagonal, entry => 1 / (entry + shift));
            return vector =>
            {
                Vectors.Scale(Copy(vector), inverse);
                return scaled;
            };
        }

        if (multigrid is not null)
        {
            return new Multigrid(multigrid.Value, Array.ConvertAll(diagonal, _ => shift)).Cycle;
        }

        BandFactor factor = problem.Penalty.Plus(Array.ConvertAll(model, _ => shift)).Factor(cells, ridge: 1e-14);
        return vector =>
        {
            factor.Invert(Copy(vector));
            return scaled;
        };
    }
}
