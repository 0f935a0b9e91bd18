using System.Runtime.CompilerServices;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The x-update of <see cref="Admm"/>, which fits the data: min ‖Ax − b‖² + ρ(xᵀRx − 2xᵀt), for a pull t.</summary>
internal abstract class AdmmUpdate
{
    public static AdmmUpdate For(Quadratic problem) => problem.Path.IsLarge ? new Iterated(problem) : new Factored(problem);

    /// <summary>Prepares for steps from a model, under some ρ.</summary>
    public abstract void Begin(double[] x, double rho);

    /// <summary>Moves the model, given t − Rx. Returns about how much of the objective is left to gain.</summary>
    public abstract double Take(double[] x, double[] lack);

    /// <summary>One factorization serves every ρ.</summary>
    private sealed class Factored(Quadratic problem) : AdmmUpdate
    {
        private readonly StandardForm form = problem.Cache?.Get(problem, problem.Unfixed()) ?? problem.Factor(problem.Unfixed());
        private double lambda;

        public override void Begin(double[] x, double rho) => lambda = Math.Sqrt(rho);

        public override double Take(double[] x, double[] lack)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Vectors.AddScaled(x, 1, form.InvertPenalty(lack));
            Vectors.AddScaled(x, 1, form.Solve(problem.Residual(x), lambda));
            return 0;
        }
    }

    /// <summary>An inexact update: a few conjugate gradients go most of the way, and later steps of ADMM make up for the rest.</summary>
    private sealed class Iterated : AdmmUpdate
    {
        private const int MostSteps = 200;

        /// <summary>Conjugate gradients end with a step that gains under this share of what all their steps have gained.</summary>
        private const double Enough = 0.3;

        private readonly Quadratic problem;
        private readonly int[] cells;
        private readonly NormalEquations equations;
        private readonly double[] move, residual;

        /// <summary>Aᵀ(b − Ax).</summary>
        private double[] pull = [];
        private double rho;

        public Iterated(Quadratic problem)
        {
            this.problem = problem;
            cells = problem.Unfixed();
            equations = new NormalEquations(problem, cells);
            move = new double[cells.Length];
            residual = new double[cells.Length];
        }

        public override void Begin(double[] x, double rho)
        {
            this.rho = rho;
            pull = equations.Pull(problem.Residual(x));
            equations.Damp(Math.Sqrt(rho));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Take(double[] x, double[] lack)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                move[i] = 0;
                residual[i] = pull[i] + (rho * lack[cells[i]]);
            }

            double total = 0;
            double last = 0;
            foreach (double gain in equations.Steps(move, residual, pull).Take(MostSteps))
            {
                total += gain;
                last = gain;
                if (last <= Enough * total)
                {
                    break;
                }
            }

            for (int i = 0; i < cells.Length; i++)
            {
                x[cells[i]] += move[i];
            }

            return last;
        }
    }
}
