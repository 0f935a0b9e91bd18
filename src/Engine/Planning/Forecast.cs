using System.Diagnostics;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>About how much memory and time an inversion will take, as a whole process.</summary>
/// <remarks>The constants were fitted to the suites <c>scale</c> and <c>million</c>. The machine and the survey change the time.</remarks>
internal sealed record Forecast(double Bytes, double Seconds)
{
    private const double StartBytes = 70e6, StartSeconds = 0.6, BytesPerCell = 900;

    /// <summary>The vectors of data that Lanczos steps keep: in one step, and where steps overlap and bounds have a memory.</summary>
    private const double BytesPerDatumInOneStep = 1000, BytesPerDatum = 8000;

    /// <summary>What a product takes for each byte of the operator's work, and what the solver adds to it for each cell.</summary>
    private const double SecondsPerByte = 0.5e-10, SecondsPerCell = 2.4e-8;

    /// <summary>What the lattice of a learned prior takes under a map.</summary>
    private const double LatticeBytes = 100e6, LatticeSeconds = 0.7;

    public static Forecast Of(Problem request)
    {
        double m = request.Data.Values.Length, n = request.Mesh.Count;
        (double bytes, double work) = (request.Forward.Operator as IPricedOperator)?.Cost ?? Measure(request);

        // More data reach further down the spectrum, and so take more Lanczos steps.
        bool iterates = request.Iterates || request.Prior.Upper?.Any(double.IsFinite) == true;
        double products = (iterates ? 200 : 50) * Math.Pow(m, 0.2) * (request.Method.Options.Appraise ? 3 : 1);
        int lattices = request is { Prior.Stabilizer.TakesBelief: true, Mesh.Axes.Count: 3 } ? 1 : 0;
        return new Forecast(
            StartBytes + (lattices * LatticeBytes) + bytes + (BytesPerCell * n) + ((iterates ? BytesPerDatum : BytesPerDatumInOneStep) * m),
            StartSeconds + (lattices * LatticeSeconds) + (products * ((SecondsPerByte * work) + (SecondsPerCell * n))));
    }

    /// <summary>Data sets are solved alone and then together, which takes about half as long again.</summary>
    public static Forecast Together(Forecast sum, Forecast next) =>
        new(sum.Bytes + next.Bytes - StartBytes, 1.5 * (sum.Seconds + next.Seconds - StartSeconds));

    public override string ToString()
    {
        string memory = Bytes < 1 << 30
            ? Invariant($"{Math.Round(Bytes / (10 << 20)) * 10} MiB")
            : Invariant($"{Bytes / (1 << 30):F1} GiB");
        return $"about {memory} and " + (Seconds < 100 ? Invariant($"{Math.Ceiling(Seconds)} s") : Invariant($"{Seconds / 60:F0} min"));
    }

    /// <summary>An operator that is loaded holds its memory already. Its products are timed, unless it is to be made a matrix.</summary>
    private static (double Bytes, double Work) Measure(Problem request)
    {
        ILinearOperator g = request.Forward.Operator;
        double held = GC.GetTotalMemory(forceFullCollection: false);
        double entries = 8.0 * g.Rows * g.Columns;
        if (SolutionPath.MayFactor(request))
        {
            return (held + entries, entries);
        }

        double[] model = new double[g.Columns], data = [.. request.Data.Values];
        double Time(Action<double[], double[]> product, double[] from, double[] to)
        {
            long start = Stopwatch.GetTimestamp();
            product(from, to);
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        // The quicker of the two, since the first may have had to prepare the operator.
        return (held, Math.Min(Time(g.ApplyTransposed, data, model), Time(g.Apply, model, data)) / SecondsPerByte);
    }
}
