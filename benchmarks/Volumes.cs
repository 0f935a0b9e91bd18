using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>Whole-process times of 3D inversions.</summary>
internal static class Volumes
{
    public static void Surveys()
    {
        if (Bench.Shared("reference/blocks3d") is not string blocks || Bench.Shared("data") is not string data)
        {
            Console.WriteLine("  This suite needs ../shared.");
            return;
        }

        string mesh = $"{blocks}/mesh.msh", truth = $"{blocks}/true.den";
        string[] options = ["--mesh", mesh, "--bounds", "0", "1", "--set", $"Problem:Truth={truth}"];
        Invert("blocks3d", [$"{blocks}/obs.grv", .. options], "blocks3d");

        var random = new Random(1);
        double Moved(double place, double reach) => place + (reach * ((2 * random.NextDouble()) - 1));
        IEnumerable<string> stations = File.ReadLines($"{blocks}/obs.grv").Skip(1)
            .Select(line => Array.ConvertAll(line.Split(' '), double.Parse))
            .Select(row => $"{Moved(row[0], 12)},{Moved(row[1], 12)},{Moved(row[2], 3)}");
        Invert("blocks3d, off the grid", [Observe(truth, mesh, stations), .. options], "blocks3d");
        Invert("Laguna del Maule",
            [$"{data}/laguna-del-maule/LdM_grav_obs.grv", "--mesh", $"{data}/laguna-del-maule/LdM_mesh.mesh", "--bounds", "-0.6", "0.3"]);
        Invert("Raglan", [$"{data}/raglan/obs.mag", "--mesh", $"{data}/raglan/mesh.msh", "--bounds", "0", "inf"]);
    }

    /// <summary>A real grid of 114,681 nodes, with nothing given but its unit.</summary>
    public static void Canobie()
    {
        if (Bench.Shared("data/canobie/FSF_gD_2P67_final.ERS") is not string grid)
        {
            Console.WriteLine("  This suite needs ../shared.");
            return;
        }

        Invert("Canobie", [grid, "--data-unit", "gu"], "blocks3d");
    }

    /// <summary>Twelve random blocks under a station over every column, at a tenth of the full size and at the full size.</summary>
    public static void Million()
    {
        const int Layers = 25, Width = 50;
        foreach (int side in (int[])[64, 200])
        {
            var random = new Random(1);
            double[] model = new double[side * side * Layers];
            for (int block = 0; block < 12; block++)
            {
                int wide = random.Next(side / 20, side / 8), @long = random.Next(side / 20, side / 8), top = random.Next(1, 8);
                int tall = random.Next(4, 10);
                int west = random.Next(side / 10, side * 3 / 4), south = random.Next(side / 10, side * 3 / 4);
                for (int column = 0; column < wide * @long; column++)
                {
                    Array.Fill(model, 0.5, top + (Layers * (west + (column % wide) + (side * (south + (column / wide))))), tall);
                }
            }

            string mesh = Write(
                "mesh.msh", [$"{side} {side} {Layers}", "0 0 0", $"{side}*{Width}", $"{side}*{Width}", $"{Layers}*{Width}"]);
            string truth = Write("true.den", model.Select(value => $"{value}"));
            string survey = Observe(
                truth, mesh, Enumerable.Range(0, side * side).Select(i => $"{Width * ((i % side) + 0.5)},{Width * ((i / side) + 0.5)},10"));
            Invert($"{side * side:N0} × {model.Length:N0}",
                [survey, "--mesh", mesh, "--bounds", "0", "0.5", "--set", $"Problem:Truth={truth}"], "blocks3d");
        }
    }

    private static void Invert(string name, string[] arguments, string? baseline = null)
    {
        Measurement ours = Bench.Chi2(["invert", .. arguments]);
        JsonNode result = JsonNode.Parse(ours.Output)!;
        string error = result["relativeError"] is JsonNode known ? $", error {(double)known:F3}" : "";
        string note = $"{result["iterations"]} steps, χ²/m {(double?)result["misfitPerDatum"]:F2}{error}; "
            + Bench.Expected(["invert", .. arguments]);
        Bench.Print(name, ours, baseline is null ? null : Bench.Baseline(baseline), note);
    }

    /// <summary>A survey file with the model's anomaly, and the noise of blocks3d.</summary>
    private static string Observe(string model, string mesh, IEnumerable<string> stations)
    {
        Bench.Chi2(
            "forward", model, "--problem", "gravity3d", "--mesh", mesh, "--stations", Write("stations.csv", stations.Prepend("x,y,z")),
            "--set", "Noise:Relative=0.02", "--set", "Noise:OfMax=0.00063");
        return Write("survey.grv", File.ReadAllLines(Bench.Scratch("out/predicted.obs")));
    }

    private static string Write(string name, IEnumerable<string> lines)
    {
        Directory.CreateDirectory(Bench.Scratch(""));
        File.WriteAllLines(Bench.Scratch(name), lines);
        return Bench.Scratch(name);
    }
}
