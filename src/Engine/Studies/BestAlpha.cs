namespace Chi2Plugins.Engine;

/// <summary>The fixed α whose model lies nearest to the truth. It is a yardstick for a study's rules, and no rule itself.</summary>
internal static class BestAlpha
{
    /// <summary>What a study calls it, in place of an estimator.</summary>
    public const string Name = "ideal";

    /// <summary>The rule from whose choice the search starts.</summary>
    public const string Guide = "auto";

    private const double Range = 1000;

    /// <summary>Tries whole inversions, so that no solver sees the truth.</summary>
    public static InversionResult Solve(PreparedInversion inversion, int draw, CancellationToken cancellation)
    {
        if (inversion.Joint is not null)
        {
            throw new InputException($"The estimator '{Name}' serves one data set alone. Leave it out of the sweep.");
        }

        InversionResult guided = inversion.Problem.Truth is not null ? inversion.Solve(draw, null, cancellation)
            : throw new InputException($"The estimator '{Name}' needs a true model. Give Problem:Truth, or leave it out of the sweep.");

        // The guide's α belongs with the σ that it inferred, and a fixed one with none.
        double guess = guided.Solution.Alpha * (guided.Solution.InferredSigma ?? 1);
        InversionResult? best = null;
        AlphaSearch.Minimize(guess / Range, guess * Range, "Error", alpha =>
        {
            InversionResult trial = (inversion with { Request = inversion.Request with { AlphaOptions = new() { Alpha = alpha } } })
                .Solve(draw, null, cancellation);
            best = best is null || trial.RelativeError < best.RelativeError ? trial : best;
            return trial.RelativeError!.Value;
        });
        return best!;
    }
}
