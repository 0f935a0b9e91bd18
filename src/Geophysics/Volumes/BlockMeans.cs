using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Averages a survey that is far denser than its mesh can resolve, in cubes half a cell wide.</summary>
internal static class BlockMeans
{
    /// <summary>Fewer stations than this cost too little to be worth it.</summary>
    private const int FewestStations = 5000;

    /// <summary>The means, weighted by their errors, and the errors of those; or the same again unless that halves their number.</summary>
    public static (Site Site, Survey Survey) Of(Site site, Survey survey)
    {
        Points all = site.Stations;
        if (survey.Values is not double[] values || all.Count < FewestStations)
        {
            return (site, survey);
        }

        double side = site.Mesh.Axes.Take(2).Min(axis => Enumerable.Range(0, axis.Count).Min(axis.Width)) / 2;
        (double west, double south, double lowest) = (site.Mesh.Axes[0].Edges[0], site.Mesh.Axes[1].Edges[0], all.Z.Min());
        int[][] blocks = [.. Enumerable.Range(0, all.Count)
            .GroupBy(i =>
                (Math.Floor((all.X[i] - west) / side), Math.Floor((all.Y[i] - south) / side), Math.Floor((all.Z[i] - lowest) / side)))
            .Select(block => block.ToArray())];
        if (2 * blocks.Length > all.Count)
        {
            return (site, survey);
        }

        int[]? lines = FlightLines.Of(survey);
        double least = survey.Sigma?.Min() ?? 1;
        double Weight(int i) => Math.Pow(least / (survey.Sigma?[i] ?? 1), 2);
        double[] Means(double[] of) => Array.ConvertAll(blocks, block => block.Sum(i => Weight(i) * of[i]) / block.Sum(Weight));
        var means = new Points(Means(all.X), Means(all.Y), Means(all.Z));
        Finding.Raise("data-averaged", Invariant($"The {all.Count} stations are far denser than the mesh can resolve, and were averaged ")
            + Invariant($"into {blocks.Length} blocks {side:G3} m wide. ")
            + "A smaller --cell uses more of their detail, and --set Problem:Average=false keeps them all.");
        return (site with { Stations = means }, new Survey(new Places(means.X, means.Y), means.Z)
        {
            Values = Means(values),
            Reductions = Array.ConvertAll(survey.Reductions, column => column with { Values = Means(column.Values) }),
            Sigma = survey.Sigma is null ? null : Array.ConvertAll(blocks, block => least / Math.Sqrt(block.Sum(Weight))),
            Lines = Array.ConvertAll(blocks, block => lines?[block[0]] ?? 0),
            Names = Array.ConvertAll(blocks, block => $"the block with {survey.Names![block[0]]}"),
        });
    }
}
