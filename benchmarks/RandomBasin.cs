using Chi2Plugins.Engine;
using Chi2Plugins.Geophysics;
using MathNet.Numerics.Distributions;

namespace Chi2Plugins.Benchmarks;

/// <summary>
/// A random basin under rolling ground, smooth or faulted, whose data come from far finer columns than it is inverted on.
/// </summary>
internal sealed class RandomBasin
{
    private const double Width = 20_000, Noise = 0.005;
    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);
    private readonly Random random;
    private readonly bool isProfile;
    private readonly (double X, double Y, double Across, double Along, double Depth)[] hollows;
    private readonly (double Place, double Turn, double Throw)? fault;
    private readonly double phase;

    /// <param name="isProfile">Whether it is a profile.</param>
    /// <param name="seed">Odd seeds give faulted basins, and every third a contrast that fades.</param>
    /// <param name="stations">The number of stations.</param>
    /// <param name="columns">The number of columns along each side of the mesh that gives the data.</param>
    public RandomBasin(bool isProfile, int seed, int stations, int columns)
    {
        (this.isProfile, random) = (isProfile, new Random(seed));
        phase = Between(0, 7);
        hollows = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ =>
            (Between(0.38, 0.62), Between(0.38, 0.62), Between(0.15, 0.33), Between(0.2, 0.33), Between(400, 1100)))];
        fault = seed % 2 == 1 ? (Between(-0.12, 0.12), isProfile ? Math.PI * random.Next(2) : Between(0, 7), Between(0.4, 1)) : null;
        var fill = new Fill(-Between(0.25, 0.55), seed % 3 == 0 ? Between(2500, 6000) : double.PositiveInfinity);
        File = Path.Combine(Directory.CreateDirectory(Bench.Scratch("basins")).FullName,
            $"{(isProfile ? "line" : "area")}-{seed}-{stations}.csv");
        System.IO.File.WriteAllLines(File, Observe(fill, stations, columns));
        Settings = new()
        {
            ["Problem:Name"] = isProfile ? "basin2d" : "basin3d",
            ["Problem:Contrast"] = $"{fill.Contrast}",
            ["Problem:DecayDepth"] = fill.IsConstant ? null : $"{fill.Length}",
        };
    }

    public string File { get; }

    public Dictionary<string, string?> Settings { get; }

    public InversionResult Invert(params (string Key, string Value)[] further)
    {
        var plan = new RunPlan(
            Engine.Settings.From([new("Problem:Data", File), .. Settings,
                .. further.Select(each => KeyValuePair.Create(each.Key, (string?)each.Value))], "the benchmark"),
            Catalog);
        return plan.Prepare(plan.Load(default)).Solve(0, null, default);
    }

    /// <summary>
    /// The RMS error over the greatest depth, and the share of the basin's own columns at which the band holds the truth.
    /// </summary>
    public (double Error, double Covered) Score(InversionResult result)
    {
        Mesh mesh = result.Problem.Mesh;
        double[] truth = Thicknesses(mesh), found = result.Solution.Model;
        (double[] thinnest, double[] thickest) = (result.Column("thinnest"), result.Column("thickest"));
        int[] surveyed = [.. Enumerable.Range(0, mesh.Count)
            .Where(column => Enumerable.Range(0, mesh.Axes.Count).All(axis => mesh.Centre(column, axis) is > 0 and < Width))];
        return (
            Math.Sqrt(surveyed.Average(column => Math.Pow(found[column] - truth[column], 2))) / truth.Max(),
            surveyed.Where(column => truth[column] > 0)
                .Average(column => truth[column] >= thinnest[column] && truth[column] <= thickest[column] ? 1.0 : 0));
    }

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private double GroundAt(double x, double y) => 500 + (40 * Math.Sin((x / 2100) + phase) * Math.Cos(isProfile ? 0 : y / 2900));

    private double[] Thicknesses(Mesh mesh) => [.. Enumerable.Range(0, mesh.Count).Select(column =>
    {
        (double x, double y) = (mesh.Centre(column, 0) / Width, mesh.Centre(column, mesh.Axes.Count - 1) / Width);
        double depth = hollows.Sum(hollow => hollow.Depth * Math.Pow(
            Math.Max(0, 1 - Math.Pow((x - hollow.X) / hollow.Across, 2) - (isProfile ? 0 : Math.Pow((y - hollow.Y) / hollow.Along, 2))),
                2));
        return fault is var (place, turn, @throw) && ((x - 0.5) * Math.Cos(turn)) + ((y - 0.5) * Math.Sin(turn)) > place
            ? depth * (1 - @throw)
            : depth;
    })];

    private IEnumerable<string> Observe(Fill fill, int count, int columns)
    {
        // Each station lies anywhere in its own square of a grid, as a crew would place them.
        int side = isProfile ? count : (int)Math.Round(Math.Sqrt(count));
        double[] x = [.. Enumerable.Range(0, count).Select(i => Width * ((i % side) + random.NextDouble()) / side)];
        double[] y = [.. Enumerable.Range(0, count).Select(i => isProfile ? 0 : Width * ((i / side) + random.NextDouble()) / side)];
        var stations = new Points(x, y, [.. x.Zip(y, GroundAt)]);
        var fine = new Mesh(Enumerable.Repeat(Axis.Uniform(new("x"), 0, Width, columns), isProfile ? 1 : 2));
        Basin basin = BasinProblem.OnGround(fine, stations, GroundAt, fill);
        double[] data = BasinProblem.OperatorOf(basin, default).Response(Thicknesses(fine));
        double sigma = Noise * data.Max(Math.Abs);
        return data.Select((datum, i) =>
            $"{x[i]},{(isProfile ? "" : $"{y[i]},")}{stations.Z[i]},{Normal.Sample(random, datum, sigma)},{sigma}")
            .Prepend($"x,{(isProfile ? "" : "y,")}elevation,gravity,sigma");
    }
}
