using Chi2Plugins.Engine;

namespace Chi2Plugins.Benchmarks;

/// <summary>A random 2D body, its exact data, and bounds that fit it.</summary>
internal sealed record Body(string Family, int Columns, int Layers, double[] Truth, double[] Data, double Lower, double Upper);

/// <summary>Draws bodies of eleven families. Those off the grid have their data from a mesh four times as fine.</summary>
internal static class Bodies
{
    public static readonly string[] Families =
        ["block", "dike", "two", "deep", "outcrop", "smooth", "signs", "off-grid", "sill", "plug", "basin"];

    public static readonly (int Columns, int Layers)[] Grids = [(50, 5), (40, 8), (36, 12)];

    private const int Fine = 4;
    private const double Width = 10;
    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);

    public static Body Draw(string family, Random random)
    {
        (int columns, int layers) = Grids[random.Next(Grids.Length)];
        Func<double, double, double> density = Shape(family, columns, random.Next(5, Math.Min(layers, 9) + 1), random);
        double[] fine = [.. Enumerable.Range(0, Fine * Fine * columns * layers).Select(
            i => density(((i % (Fine * columns)) + 0.5) / Fine, ((i / (Fine * columns)) + 0.5) / Fine))];
        double[] truth = new double[columns * layers], data = new double[columns];
        for (int i = 0; i < fine.Length; i++)
        {
            truth[(i / (Fine * Fine * columns) * columns) + (i % (Fine * columns) / Fine)] += fine[i] / (Fine * Fine);
        }

        Plan(columns, layers, Fine, []).Load(default).Operator.Apply(fine, data);
        return new Body(family, columns, layers, truth, data, Math.Min(0, fine.Min()), fine.Max());
    }

    /// <summary>Settings for a grid with a station over each of its columns.</summary>
    public static RunPlan Plan(int columns, int layers, int refinement, Dictionary<string, string?> settings)
    {
        string stations = Path.Combine(Directory.CreateDirectory(Bench.Scratch("")).FullName, $"stations-{columns}.csv");
        File.WriteAllLines(stations, ["x,gravity", .. Enumerable.Range(0, columns).Select(column => $"{Width * (column + 0.5)},1")]);
        return new RunPlan(Settings.From(new Dictionary<string, string?>(settings)
        {
            ["Problem:Data"] = stations,
            ["Problem:Grid"] = $"{refinement * columns}x{refinement * layers}",
            ["Problem:Extent:0"] = "0",
            ["Problem:Extent:1"] = $"{Width * columns}",
            ["Problem:Depth"] = $"{Width * layers}",
        }, "the benchmark"), Catalog);
    }

    /// <summary>Density against distance and depth, both counted in cells.</summary>
    private static Func<double, double, double> Shape(string family, int columns, int layers, Random random)
    {
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        Func<double, double, double> Block(int centre, int width, int top, int height, double value = 1) =>
            (x, z) => x > centre - (width / 2) && x < centre - (width / 2) + width && z > top && z < top + height ? value : 0;
        Func<double, double, double> Pair(double second)
        {
            var left = Block(random.Next(8, (columns / 2) - 4), random.Next(3, 7), random.Next(2), random.Next(2, 4));
            var right = Block(random.Next((columns / 2) + 4, columns - 8), random.Next(3, 8), random.Next(2), random.Next(2, 4), second);
            return (x, z) => left(x, z) + right(x, z);
        }

        int middle = random.Next(14, columns - 14), dip = random.Next(1, 3) * ((2 * random.Next(2)) - 1), thickness = random.Next(3, 6);
        double across = Between(2, 5), down = Between(0.2, 0.35) * layers, depth = Between(0.35, 0.55) * layers, shift = Between(0, 1);
        double Radius2(double x, double z) => Math.Pow((x - middle - shift) / across, 2) + Math.Pow((z - depth) / down, 2);
        return family switch
        {
            "block" => Block(middle, random.Next(4, 11), 1, random.Next(2, layers - 1)),
            "dike" => (x, z) => Block(middle + (dip * ((int)z - 2)), thickness, 0, layers - 1)(x, z),
            "two" => Pair(Between(0.5, 1)),
            "deep" => Block(middle, random.Next(5, 11), layers / 2, random.Next(2, 4)),
            "outcrop" => Block(middle, random.Next(3, 11), 0, random.Next(2, layers - 1)),
            "smooth" => (x, z) => Math.Exp(-Radius2(x, z) / 2),
            "signs" => Pair(-Between(0.5, 1)),
            "off-grid" => (x, z) => Radius2(x, z) < 1.3 ? 1 : 0,
            "sill" => Block(middle, random.Next(10, 22), random.Next(1, 3), random.Next(1, 3)),
            "plug" => Block(middle, random.Next(2, 4), random.Next(2), layers - 1),
            _ => (x, z) => z < 1.5 * depth * (1 - Math.Pow((x - middle) / (2.5 * across), 2)) ? 1 : 0,
        };
    }
}
