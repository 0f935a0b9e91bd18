using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Asks a misfit for the weights of residuals from zero to enormous.</summary>
internal static class MisfitContract
{
    /// <summary>Zero, and ten sizes to a decade from 10⁻⁴ to 10⁸, with both signs.</summary>
    private static readonly double[] Residuals =
        [0, .. Enumerable.Range(-40, 121).Select(step => Math.Pow(10, step / 10.0)).SelectMany(size => new[] { size, -size })];

    public static IEnumerable<Clause> Clauses(Func<IMisfit> create)
    {
        if (create() is ILikelihood)
        {
            yield return new("variances", () => FaultIn((ILikelihood)create()));
            yield break;
        }

        yield return new("weights", () => FaultIn(create()));
        yield return Determinism.Of(create, [.. Residuals.Chunk(16).Select(Trial)]);
        yield return new("reweighting", () => FaultInReweighting(create()));
    }

    private static Func<IMisfit, double[]> Trial(double[] residuals) => misfit => Array.ConvertAll(residuals, misfit.Weight);

    private static string? FaultInReweighting(IMisfit misfit) => !misfit.Reweights && Residuals.Any(each => misfit.Weight(each) != 1)
        ? "Its weights depend on the residual, but it would never be asked. Let Reweights be true."
        : null;

    /// <summary>A likelihood may refuse a datum, but must take any prediction.</summary>
    private static string? FaultIn(ILikelihood likelihood)
    {
        bool Fails(double observed, double predicted)
        {
            try
            {
                return likelihood.Variance(observed, predicted) is not (> 0 and < double.PositiveInfinity);
            }
            catch (InputException)
            {
                return false;
            }
        }

        return (from observed in (double[])[0, 0.5, 1, 7, 1e6, -3]
                from predicted in Residuals
                where Fails(observed, predicted)
                select Invariant($"The variance of {observed}, predicted as {predicted:G3}, is not finite and positive. Give it a floor."))
            .FirstOrDefault();
    }

    private static string? FaultIn(IMisfit misfit)
    {
        foreach (double residual in Residuals)
        {
            double weight = misfit.Weight(residual);
            string? mend = weight switch
            {
                not (>= 0 and <= 1) => "It must lie from 0 to 1. Mind a division by zero, and the residual's sign.",
                _ when residual == 0 && Math.Abs(weight - 1) > 1e-6 => "It must be 1 there, so that σ and α keep their meaning.",
                _ when weight > misfit.Weight(0.8 * residual) * (1 + 1e-9) =>
                    "It must not grow with the residual, or the steps may not settle.",
                _ => null,
            };
            if (mend is not null)
            {
                return Invariant($"The weight of a residual of {residual:G3} is {weight:G3}. {mend}");
            }
        }

        return null;
    }
}
