using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Chooses a step's α, with an eye on the steps before it.</summary>
internal static class AlphaChooser
{
    /// <summary>A move in log α that is too small to matter.</summary>
    private const double SlightMove = 0.05;

    private const int MostUses = 5;

    /// <summary>So many steps in a row have the rule's own α before any swing of it is damped.</summary>
    private const int FreeSteps = 3;

    public static AlphaChoice Choose(Problem request, Quadratic problem, IBoundHandler bounds, Iterate iterate)
    {
        if (iterate.Last is not Step last)
        {
            return new Estimation(request, problem.Unbounded(), iterate).Choose();
        }

        // On the large-scale path a spectrum costs far more than a solve, so an α that has settled serves a few more steps.
        bool hasSettled = Math.Abs(LastMove(iterate)) < SlightMove && !last.Alpha.IsProvisional && !Estimation.InfersAnew(request);
        if (hasSettled && last.Alpha is { Age: < MostUses - 1, Subproblem: not SolverPath } && bounds.CanReuse(last.Problem, problem))
        {
            return last.Alpha with { Age = last.Alpha.Age + 1 };
        }

        AlphaChoice choice = WithBoundsHeld(request, problem, bounds, iterate);
        if (!last.Alpha.IsProvisional)
        {
            choice = choice with { Stride = last.Alpha.Stride };
        }

        if (MayCycle(request, choice, iterate))
        {
            choice = Steadied(choice, iterate, isNonlinear: request.Forward.Nonlinear is not null);
        }

        return AtLeast(last.Alpha.Floor, choice);
    }

    /// <summary>
    /// Cells on a bound add no freedom to the fit. Should that leave α with no effect, it is chosen as if there were no bounds.
    /// </summary>
    private static AlphaChoice WithBoundsHeld(Problem request, Quadratic problem, IBoundHandler bounds, Iterate iterate)
    {
        Subproblem held = problem.Restrict(bounds.FreeCells(problem, iterate.Model), Vectors.Difference(iterate.Model, problem.Centre));
        held.ExtendTo(iterate.Last!.Alpha.Lambda / Estimation.Headroom);
        return new Estimation(request, held, iterate).TryChoose() ?? new Estimation(request, problem.Unbounded(), iterate).Choose();
    }

    /// <summary>Whether α decides something that decides α in turn: the bounds that hold, a linearization, or a solver's step.</summary>
    private static bool MayCycle(Problem request, AlphaChoice choice, Iterate iterate)
    {
        bool feedsBack = choice.Subproblem.Free.Length < iterate.Model.Length
            || choice.Subproblem is PathSubproblem
            || request.Forward.Nonlinear is not null;
        return feedsBack && !choice.Subproblem.Problem.Penalty.IsProvisional && iterate.StepsOfRule > FreeSteps;
    }

    /// <summary>Each swing back halves the stride. Moves are those of λ = ασ, since an inferred σ swings too.</summary>
    private static AlphaChoice Steadied(AlphaChoice choice, Iterate iterate, bool isNonlinear)
    {
        double latest = iterate.Lambdas[^1] / (choice.Sigma ?? 1);
        double move = Math.Log(choice.Estimate.Alpha / latest);

        // A slight swing matters only where it moves the linearization, and then only if it goes on.
        bool persists = isNonlinear && LastMove(iterate) * Math.Log(iterate.Lambdas[^2] / iterate.Lambdas[^3]) < 0;
        bool swingsBack = move * LastMove(iterate) < 0 && (Math.Abs(move) > SlightMove || persists);
        double stride = swingsBack ? Math.Min(choice.Stride, Math.Abs(move)) / 2 : choice.Stride;
        double alpha = Math.Abs(move) <= stride ? choice.Estimate.Alpha : latest * Math.Exp(Math.CopySign(stride, move));
        return choice with { Stride = stride, Estimate = choice.Estimate with { Alpha = alpha } };
    }

    private static AlphaChoice AtLeast(double floor, AlphaChoice choice)
    {
        Estimate estimate = choice.Estimate;
        Estimate allowed = estimate.Alpha >= floor ? estimate : estimate with { Alpha = floor, Status = EstimateStatus.Guarded };
        return choice with { Floor = floor, Estimate = allowed };
    }

    private static double LastMove(Iterate iterate) =>
        iterate.History.Count < 2 ? double.PositiveInfinity : Math.Log(iterate.Lambdas[^1] / iterate.Lambdas[^2]);
}
