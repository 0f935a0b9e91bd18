using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Keeps a data set whose errors are understated from drowning the others.</summary>
internal static class StatedErrors
{
    /// <summary>Errors that are found to be up to this many times the stated ones are within the doubt of that estimate.</summary>
    public const double Tolerated = 2;

    /// <summary>Searches under the stated σ. If that cannot be fitted, or only by fitting the noise, it searches again for σ.</summary>
    public static State Review(InversionRequest request, Func<InversionRequest, State> search)
    {
        State stated = search(request);
        if (request is not { Sigma: double[] sigma, ErrorSearch: not null } || stated.Iterate.Last is not Step last
            || !(last.TakesMostFreedom || Vectors.SquaredNorm(last.Residual) > Tolerated * last.Alpha.ResidualFreedom))
        {
            return stated;
        }

        State found = search(request with { DoubtsSigma = true });
        return found.Errors!.White > Tolerated * sigma.Min() ? found : stated;
    }

    public static Finding Understated(double factor) => new(
        "understated-errors",
        Invariant($"The errors seem {factor:G2} times as large as stated, and were taken to be so. Check their unit and their source."));
}
