using Chi2Plugins.Geophysics;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>About how much memory and time an inversion will take, as a whole process.</summary>
/// <remarks>The constants were fitted to the suites <c>scale</c> and <c>million</c>. The machine and the survey change the time.</remarks>
internal sealed record Forecast(double Bytes, double Seconds)
{
    private const double StartBytes = 70e6, StartSeconds = 0.6, BytesPerCell = 900, BytesPerDatum = 8000;

    /// <summary>What a product takes for each byte of the operator's work, and what the solver adds to it for each cell.</summary>
    private const double SecondsPerByte = 0.5e-10, SecondsPerCell = 2.4e-8;

    public static Forecast Of(ProblemDefinition problem, InversionRequest request)
    {
        (double m, double n) = (problem.Data.Length, problem.Mesh.Count);
        (double bytes, double work) = (problem.Operator as DeferredOperator)?.Cost ?? (8 * m * n, 8 * m * n);

        // More data reach further down the spectrum, and so take more Lanczos steps.
        double products = (request.Iterates ? 200 : 50) * Math.Pow(m, 0.2) * (request.Options.Appraise ? 3 : 1);
        return new Forecast(
            StartBytes + bytes + (BytesPerCell * n) + (BytesPerDatum * m),
            StartSeconds + (products * ((SecondsPerByte * work) + (SecondsPerCell * n))));
    }

    public override string ToString()
    {
        string memory = Bytes < 1 << 30
            ? Invariant($"{Math.Round(Bytes / (10 << 20)) * 10} MiB")
            : Invariant($"{Bytes / (1 << 30):F1} GiB");
        return $"about {memory} and " + (Seconds < 100 ? Invariant($"{Math.Ceiling(Seconds)} s") : Invariant($"{Seconds / 60:F0} min"));
    }
}
