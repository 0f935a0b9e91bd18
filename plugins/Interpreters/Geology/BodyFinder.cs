using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Interpreters;

/// <summary>Parts a model into bodies, and ranks them by how much of the data they explain.</summary>
internal static class BodyFinder
{
    private const int MostCandidates = 16, MostBodies = 10;

    /// <summary>Cells under this share of the greatest contrast belong to no body.</summary>
    private const double Faintest = 0.01;

    /// <summary>A body with less of the anomaly than this is left out, unless no stronger one has its contrast.</summary>
    private const double LeastShare = 0.04;

    /// <summary>Rock that reaches the survey's edge, and spans this share of the survey, is a terrane or a dike that runs on.</summary>
    private const double OpenSpan = 0.2;

    /// <summary>The bodies, strongest first.</summary>
    /// <param name="problem">A survey.</param>
    /// <param name="contrast">The model less its reference.</param>
    /// <param name="deviation">Each cell's standard deviation, if that is known. A lesser body must stand out from it.</param>
    public static BuriedBody[] Find(ProblemDefinition problem, double[] contrast, double[]? deviation = null)
    {
        Mesh mesh = problem.Mesh;
        double Sway(int cell) => Math.Abs(contrast[cell]) * BuriedBody.Volume(mesh, cell) * (problem.CellWeights?[cell] ?? 1);
        (List<int> Cells, double Size)[] candidates = [.. Segment(mesh, contrast)
            .OrderByDescending(cells => cells.Sum(Sway))
            .Where((cells, rank) => rank == 0 || Math.Abs(contrast[cells[0]]) > (deviation?[cells[0]] ?? 0))
            .Take(MostCandidates)
            .Select(cells => (Cells: cells, Size: AnomalySize(problem, contrast, cells)))
            .OrderByDescending(candidate => candidate.Size)];
        double total = candidates.Sum(candidate => candidate.Size);
        double Peak(int rank) => Math.Abs(contrast[candidates[rank].Cells[0]]);
        bool Counts(int rank) => candidates[rank].Size > LeastShare * total
            || (deviation is not null && Enumerable.Range(0, rank).All(stronger => Peak(stronger) < Peak(rank)));
        BuriedBody[] bodies = [.. candidates.Where((_, rank) => Counts(rank)).Take(MostBodies)
            .Select(candidate => Measure(problem, contrast, candidate.Cells) with { Share = candidate.Size / total })];

        // Zero may lie between the two sides of a contact, and the weaker side is then no body either.
        bool IsOtherSide(BuriedBody body) => IsWide(body, problem) && bodies.Any(other => other.IsOpen && other.Peak / body.Peak < -1);
        return Array.ConvertAll(bodies, body => body with { IsOpen = body.IsOpen || IsOtherSide(body) });
    }

    /// <summary>A peak is a body of its own if the way to any higher one falls below half its height.</summary>
    internal static IEnumerable<List<int>> Segment(Mesh mesh, double[] contrast) => Watershed.Of(mesh, contrast, Faintest, saddle: 0.5);

    /// <summary>Of an open body, only the part under the survey is measured.</summary>
    private static BuriedBody Measure(ProblemDefinition problem, double[] contrast, List<int> cells)
    {
        Mesh mesh = problem.Mesh;
        (int Axis, double From, double To)[] spans =
            [.. problem.Stations![..^1].Select((places, axis) => (axis, places.Min(), places.Max()))];
        double Inside(int cell) =>
            spans.Min(span => Math.Min(mesh.Centre(cell, span.Axis) - span.From, span.To - mesh.Centre(cell, span.Axis)));

        BuriedBody body = BuriedBody.Measure(mesh, contrast, cells);
        if (cells.FindAll(cell => Inside(cell) >= 0) is [_, ..] surveyed && body.Core.Any(cell => Inside(cell) < 0))
        {
            BuriedBody part = BuriedBody.Measure(mesh, contrast, surveyed);
            body = IsWide(part, problem) ? part with { IsOpen = true } : body;
        }

        return body with { Magnetization = BodyDirection.At(problem, cells[0]), Depth = Cover.Over(problem, body.Core) };
    }

    private static bool IsWide(BuriedBody body, ProblemDefinition problem) =>
        body.Width > OpenSpan * problem.Stations![..^1].Min(places => places.Max() - places.Min());

    private static double AnomalySize(ProblemDefinition problem, double[] contrast, List<int> cells)
    {
        double[] alone = new double[contrast.Length], anomaly = new double[problem.Data.Length];
        cells.ForEach(cell => alone[cell] = contrast[cell]);
        problem.Operator.Apply(alone, anomaly);
        return Vectors.Norm(anomaly);
    }
}
