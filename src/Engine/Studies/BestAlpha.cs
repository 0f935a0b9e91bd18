namespace Chi2Plugins.Engine;

/// <summary>The fixed α whose model lies nearest to the truth. It is a yardstick for a study's rules, and no rule itself.</summary>
internal static class BestAlpha
{
    /// <summary>What a study calls it, in place of an estimator.</summary>
    public const string Name = "ideal";

    /// <summary>The rule from whose choice the search starts.</summary>
    public const string Guide = Recipe.UsualEstimator;

    private const double Range = 1000;

    /// <summary>Tries whole inversions, so that no solver sees the truth.</summary>
    public static InversionResult Solve(PreparedInversion inversion, int draw, CancellationToken cancellation)
    {
        if (inversion.IsJoint)
        {
            throw new InputException($"The estimator '{Name}' serves one data set alone. Leave it out of the sweep.");
        }

        PreparedSet set = inversion.Sets[0];
        if (set.Definition.Truth is null)
        {
            throw new InputException($"The estimator '{Name}' needs a true model. Give Problem:Truth, or leave it out of the sweep.");
        }

        InversionResult guided = inversion.Solve(draw, null, cancellation);

        // The guide's α belongs with the σ that it inferred, and a fixed one with none.
        double guess = guided.Solution.Alpha * (guided.Solution.InferredSigma ?? 1);
        InversionResult? best = null;
        AlphaSearch.Minimize(guess / Range, guess * Range, "Error", alpha =>
        {
            Problem fixedAlpha = set.Problem with { Method = set.Problem.Method with { AlphaOptions = new() { Alpha = alpha } } };
            InversionResult trial = (inversion with { Sets = [set with { Problem = fixedAlpha }] }).Solve(draw, null, cancellation);
            best = best is null || trial.RelativeError < best.RelativeError ? trial : best;
            return trial.RelativeError!.Value;
        });
        return best!;
    }
}
