using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// Conjugate gradients on (AᵀA + λ²R)x = g over some cells. They need no R⁻¹ and no null space, and few steps where the data see most
/// of the model. The preconditioner is λ²R + cI, where c is the size of AᵀA on the models that the penalty lets through.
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
    private readonly double[] diagonal, model, data, direction, seen, penalized, scaled;
    private Func<double[], double[]> precondition = vector => vector;
    private double lambda, mass;

    public NormalEquations(Quadratic problem, int[] cells)
    {
        (this.problem, this.cells, diagonal) = (problem, cells, problem.Penalty.Diagonal.Gather(cells));
        SparseRows matrix = problem.Penalty.Submatrix(cells);
        penalty = new PackedRows(matrix, cells.Length);
        multigrid = problem.Penalty.Bandwidth(cells) <= NarrowBand ? null : new(() => new(matrix, Cells.Points(problem.Path.Mesh, cells)));
        (model, data) = (new double[problem.Centre.Length], new double[problem.Data.Length]);
        (direction, seen, penalized, scaled) = (Room(), Room(), Room(), Room());
    }

    public void Damp(double damping)
    {
        lambda = damping;
        for (int pass = mass > 0 ? 1 : 0; pass < 2; pass++)
        {
            double[] passed = precondition(new Random(1).NextSigns(cells.Length));
            mass = Math.Max(Vectors.SquaredNorm(DataOf(passed)) / Vectors.SquaredNorm(passed), double.Epsilon);
            precondition = Preconditioner();
        }
    }

    public double[] DataOf(double[] x) => problem.Operator.Apply(x.Scatter(cells, model.Length));

    public double[] Pull(double[] weighted) => problem.Operator.ApplyTransposed(weighted).Gather(cells);

    public double[] Penalize(double[] x)
    {
        double[] product = Room();
        penalty.Times(x, product);
        return product;
    }

    /// <summary>Takes one step at a time, and gives how much each lowers the objective. It ends only where nothing is left.</summary>
    /// <param name="x">Is moved.</param>
    /// <param name="residual">g − (AᵀA + λ²R)x, which is kept up to date.</param>
    /// <param name="pull">If given, it loses AᵀA times each move.</param>
    public IEnumerable<double> Steps(double[] x, double[] residual, double[]? pull = null)
    {
        for (double last = double.PositiveInfinity; ;)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] correction = precondition(residual);
            double energy = Vectors.Dot(residual, correction);
            Vectors.Scale(direction, energy / last);
            Vectors.AddScaled(direction, 1, correction);
            Multiply();
            double length = energy / (Vectors.Dot(direction, seen) + (lambda * lambda * Vectors.Dot(direction, penalized)));
            if (!(length is > 0 and < double.PositiveInfinity))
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

    private double[] Room() => new double[cells.Length];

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

    /// <summary>It is over λ², which does not matter. The next call may overwrite its result.</summary>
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
