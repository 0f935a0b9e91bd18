using System.Text.Json.Nodes;
using Chi2Plugins.Reports.Plots;

namespace Chi2Plugins.Reports;

/// <summary>
/// The block that the reader can turn: its controls, and the scene that volume.js draws. It is hidden until that has run.
/// </summary>
/// <remarks>
/// Each cell is a byte: 0 for air, and otherwise 128 and its signed square root, so that a few great values cost no detail.
/// </remarks>
internal sealed class VolumeView(InversionReport report, Window window, Focus focus, ColourScale colours)
{
    private const int Steps = 127, Zero = Steps + 1, MostStations = 2500;

    private readonly Mesh mesh = window.Mesh;

    /// <summary>Zero, unless the model holds whole values, such as slownesses, and not contrasts.</summary>
    private readonly double background = ColourScale.IsFarFromZero(report.Solution.Model) ? Focus.Background(report.Solution.Model) : 0;

    /// <summary>Whether some markup holds one. Text cannot feign this, since its quotes are encoded.</summary>
    public static bool IsIn(Html markup) => markup.ToString().Contains("<div class=\"volume\"", StringComparison.Ordinal);

    /// <param name="floor">The elevation under which cells are left out.</param>
    public Html Render(double floor)
    {
        int[] layers = [.. window.Positions(2).Where((layer, k) => k == 0 || mesh.Axes[2].Centre(layer) > floor)];
        int[][] positions = [window.Positions(0), window.Positions(1), layers];
        double[] contrast = Contrasts(positions);
        double greatest = Math.Max(Scale.Extent(contrast) is var (min, max) ? Math.Max(-min, max) : 0, 1e-300);
        byte Code(double value) =>
            (byte)(double.IsNaN(value) ? 0 : Zero + Math.Round(Steps * Math.CopySign(Math.Sqrt(Math.Abs(value) / greatest), value)));
        double[] values =
            [0, .. Enumerable.Range(-Steps, (2 * Steps) + 1).Select(step => greatest * step * Math.Abs(step) / (Steps * Steps))];
        double[][] edges = [.. positions.Select(Edges)];
        var scene = new JsonObject
        {
            ["edges"] = List(edges, Values),
            ["ticks"] = List(edges.Index(), axis => Ticks(axis.Index, axis.Item[0], axis.Item[^1])),
            ["cells"] = Convert.ToHexStringLower(Array.ConvertAll(contrast, Code)),
            ["values"] = Values(values),
            ["colours"] =
                List(values.Select(value => colours.Colour(background + value)), colour => Values([colour.R, colour.G, colour.B])),
            ["focus"] =
                Values([.. positions.Zip([focus.Column, focus.Row, focus.Layer], (seen, at) => Math.Max(0.0, Array.IndexOf(seen, at)))]),
            ["stations"] = List(Stations(), Values),
            ["holes"] = List(Boreholes(edges[2][0]), hole => List(hole, Values)),
            ["unit"] = report.Problem.ModelQuantity.Unit,
            ["lengthUnit"] = mesh.Axes[0].Quantity.Unit,
        };
        double peak = Math.Min(Math.Abs(report.Interpretation.Highlight?.Peak ?? greatest), colours.Reach);
        return Markup(scene.ToJsonString(), Math.Clamp(Math.Round(Steps * Math.Sqrt(peak / 2 / greatest)), 1, Steps));
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> convert) => [.. items.Select(convert)];

    private static JsonNode Values(double[] values) => List(values, value => value);

    private Html Markup(string scene, double threshold)
    {
        string Name(int axis) => mesh.Axes[axis].Quantity.Name.ToLowerInvariant();
        string key = (window.Stations[0].Length > 0 ? " The net is the ground, and dots are stations." : "")
            + (report.KnownCells.Length > 0 ? " Green lines are boreholes." : "");
        return $"""
            <div class="volume" hidden data-scene="{scene}">
            <canvas tabindex="0" role="img" aria-label="The model in three dimensions"></canvas>
            <p><label>Threshold <input type="range" name="threshold" min="1" max="{Steps}" value="{threshold}"><output></output></label>
            <label>Section <select name="direction"><option value="-1">None</option><option value="1" selected>At one {Name(1)}</option>
            <option value="0">At one {Name(0)}</option><option value="2">At one {Name(2)}</option></select></label>
            <label><input type="range" name="position" min="0" aria-label="Where the section lies"><output></output></label></p>
            <small>Surfaces enclose the cells beyond the threshold: orange above the background, and blue below it.{key}
            Drag or use the arrow keys to turn the block, and scroll or press + and − to zoom.</small></div>

            """;
    }

    /// <summary>East fastest, and from the top; NaN for air.</summary>
    private double[] Contrasts(int[][] positions)
    {
        double[] model = report.Solution.Model;
        List<double> contrasts = new(positions[0].Length * positions[1].Length * positions[2].Length);
        foreach (int k in positions[2])
        {
            foreach (int j in positions[1])
            {
                foreach (int i in positions[0])
                {
                    contrasts.Add(mesh.CellAt(i, j, k) is >= 0 and int cell ? model[cell] - background : double.NaN);
                }
            }
        }

        return [.. contrasts];
    }

    /// <summary>In the order of the positions.</summary>
    private double[] Edges(int[] positions, int axis)
    {
        Axis along = mesh.Axes[axis];
        double way = axis == 2 ? -1 : Math.Sign(along.Edges[1] - along.Edges[0]);
        double Side(int position, double share) => along.Centre(position) + (way * share * along.Width(position));
        return [Side(positions[0], -0.5), .. positions.Select(position => Side(position, 0.5))];
    }

    /// <summary>Each is a share of the way along its axis, and a label such as "E 456 km".</summary>
    private JsonArray Ticks(int axis, double first, double last)
    {
        Scale scale = window.Along(axis, Math.Min(first, last), Math.Max(first, last));
        string letter = axis == 2 ? "" : string.Concat(mesh.Axes[axis].Quantity.Name.EnumerateRunes().Take(1));
        string unit = scale.LabelUnit == 1 ? mesh.Axes[axis].Quantity.Unit : "km";
        double count = axis == 2 ? Math.Clamp(16 * scale.Length / window.Span, 1, 4) : 5;
        string Label(double tick) => $"{letter} {Numbers.Format(tick / scale.LabelUnit, 10)} {unit}".Trim();
        return List(
            scale.Ticks(count).Where(tick => axis == 2 || scale.Share(tick) is > 0.1 and < 0.9),
            tick => new JsonArray((tick - first) / (last - first), Label(tick)));
    }

    /// <summary>A sample by the golden ratio, which makes no pattern on a grid.</summary>
    private IEnumerable<double[]> Stations()
    {
        int count = window.Stations[0].Length;
        return Enumerable.Range(0, count).Where(i => i * 0.6180339887 % 1 * count < MostStations)
            .Select(i => Array.ConvertAll(window.Stations, axis => Math.Round(axis[i], 2))).Where(window.Shows);
    }

    /// <summary>From the ground to the deepest known cell of each column that has one.</summary>
    private IEnumerable<double[][]> Boreholes(double top)
    {
        var drape = new Drape(mesh);
        return
            from cell in report.KnownCells
            group cell by (Column: mesh.Position(cell, 0), Row: mesh.Position(cell, 1)) into hole
            let x = mesh.Axes[0].Centre(hole.Key.Column)
            let y = mesh.Axes[1].Centre(hole.Key.Row)
            where window.Shows([x, y])
            select new double[][]
            {
                [x, y, Math.Min(top, drape.Ground(hole.Key.Column, hole.Key.Row))],
                [x, y, hole.Min(cell => mesh.Centre(cell, 2) - (mesh.Width(cell, 2) / 2))],
            };
    }
}
