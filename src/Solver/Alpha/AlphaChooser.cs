using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Chooses a step's α, with an eye on the steps before it.</summary>
internal static class AlphaChooser
{
    /// <summary>A move in log α that is too small to matter.</summary>
    private const double SlightMove = 0.05;

    private const int MostUses = 5;

    public static AlphaChoice Choose(InversionRequest request, Quadratic problem, IBoundHandler bounds, Iterate iterate)
    {
        if (iterate.Last is not Step last)
        {
            return new Estimation(request, problem.Unbounded(), iterate).Choose();
        }

        // On the large-scale path a spectrum costs far more than a solve, so an α that has settled serves a few more steps.
        if (bounds.CanReuse(last.Problem, problem) && Math.Abs(LastMove(iterate)) < SlightMove
            && last.Alpha is { Age: < MostUses - 1, IsProvisional: false } && !Estimation.InfersAnew(request))
        {
            return last.Alpha with { Age = last.Alpha.Age + 1 };
        }

        // Cells on a bound add no freedom to the fit. Should that leave α with no effect, it is chosen as if there were no bounds.
        Subproblem held = problem.Restrict(bounds.FreeCells(problem, iterate.Model), Vectors.Difference(iterate.Model, problem.Centre));
        held.ExtendTo(last.Alpha.Lambda / Estimation.Headroom);
        AlphaChoice choice = new Estimation(request, held, iterate).TryChoose()
            ?? new Estimation(request, problem.Unbounded(), iterate).Choose();
        bool mayCycle = (choice.Subproblem.Free.Length < iterate.Model.Length || request.Nonlinear is not null || request.IsAbsolute)
            && !problem.Penalty.IsProvisional && iterate.StepsOfRule > 3;
        choice = last.Alpha.IsProvisional ? choice : choice with { Stride = last.Alpha.Stride };
        choice = (mayCycle ? Steady(choice, iterate, request.Nonlinear is not null) : choice) with { Floor = last.Alpha.Floor };
        return choice.Estimate.Alpha >= choice.Floor
            ? choice
            : choice with { Estimate = choice.Estimate with { Alpha = choice.Floor, Status = EstimateStatus.Guarded } };
    }

    /// <summary>
    /// α decides the bounds that hold and the linearization, and they decide α. That can go round, so each swing back halves the stride.
    /// Moves are those of λ = ασ, since an inferred σ swings too.
    /// </summary>
    private static AlphaChoice Steady(AlphaChoice choice, Iterate iterate, bool isNonlinear)
    {
        double latest = iterate.Lambdas[^1] / (choice.Sigma ?? 1), move = Math.Log(choice.Estimate.Alpha / latest);

        // A slight swing matters only where it moves the linearization, and then only if it goes on.
        bool persists = isNonlinear && LastMove(iterate) * Math.Log(iterate.Lambdas[^2] / iterate.Lambdas[^3]) < 0;
        bool swingsBack = move * LastMove(iterate) < 0 && (Math.Abs(move) > SlightMove || persists);
        double stride = swingsBack ? Math.Min(choice.Stride, Math.Abs(move)) / 2 : choice.Stride;
        double alpha = Math.Abs(move) <= stride ? choice.Estimate.Alpha : latest * Math.Exp(Math.CopySign(stride, move));
        return choice with { Stride = stride, Estimate = choice.Estimate with { Alpha = alpha } };
    }

    private static double LastMove(Iterate iterate) =>
        iterate.History.Count < 2 ? double.PositiveInfinity : Math.Log(iterate.Lambdas[^1] / iterate.Lambdas[^2]);
}
