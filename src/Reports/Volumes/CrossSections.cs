using Chi2Plugins.Reports.Plots;
using OxyPlot;

namespace Chi2Plugins.Reports;

/// <summary>The two vertical sections that cross at a body, A–A′ running east and B–B′ north, side by side on one scale.</summary>
internal sealed class CrossSections
{
    private const double Gap = 30, HeadingWidth = 250, LeastHeight = 110, GreatestHeight = 380, Headroom = 12;
    private static readonly string[] Letters = ["A", "B"];
    private readonly Window window;
    private readonly Scale[] across;
    private readonly int[] positions;
    private readonly Scale upward;
    private readonly double zoom, exaggeration, height;

    /// <param name="window">What is in view.</param>
    /// <param name="focus">Where they cross.</param>
    /// <param name="beneath">An elevation under which there is nothing to see.</param>
    public CrossSections(Window window, Focus focus, double beneath)
    {
        (this.window, across, positions) = (window, [window.East, window.North], [focus.Row, focus.Column]);
        Planes = [window.Cut(1, focus.Row), window.Cut(0, focus.Column)];
        Axis layers = window.Mesh.Axes[2];
        int[] seen = window.Positions(2);
        double ground = layers.Centre(seen[0]) + (layers.Width(seen[0]) / 2), top = Scale.Extent([ground, .. window.Stations[2]]).Max;
        double deepest =
            Math.Min(Math.Max(beneath, ground - (window.Span / 2)), layers.Centre(focus.Bottom) - (2 * layers.Width(focus.Bottom)));
        double bottom = Math.Max(Scale.Extent(layers.Edges).Min, deepest);

        const double Room = Figure.RowWidth - Gap;
        zoom = Math.Min(Room / (window.East.Length + window.North.Length), (Room - HeadingWidth) / window.Span);
        zoom = Math.Min(zoom, GreatestHeight / (top - bottom));
        exaggeration = Math.Ceiling(LeastHeight / (zoom * (top - bottom)));
        height = (zoom * exaggeration * (top - bottom)) + Headroom;
        upward = window.Along(2, bottom, bottom + (height / (zoom * exaggeration)));
    }

    public Plane[] Planes { get; }

    /// <summary>The lowest elevation that they show.</summary>
    public double Floor => upward.Min;

    /// <summary>Whether the user placed them.</summary>
    public bool IsChosen { get; init; }

    public string Caption => $"The sections cross {(IsChosen ? "where you asked" : "at the strongest body")}: "
        + $"A–A′ at {window.Describe(1, positions[0])} and B–B′ at "
        + $"{window.Describe(0, positions[1])}, with {SectionView.Describe(exaggeration)}."
        + (HasGround ? " The solid line is the ground, and triangles are the stations within a cell of the section." : "");

    private bool HasGround => window.Stations[0].Length > 0;

    /// <summary>The values that the sections show.</summary>
    public double[] Seen(double[] values) => [.. values.At(Planes[0].Cells), .. values.At(Planes[1].Cells)];

    /// <summary>A row of both sections, beneath another panel or first in its figure.</summary>
    public Panel[] Draw(string heading, double[] values, ColourScale colours, Panel? above, bool labelled = true)
    {
        var panels = new Panel[2];
        double left = Figure.Left;
        for (int axis = 0; axis < 2; axis++)
        {
            var frame = new OxyRect(left, Figure.Beneath(above), Math.Max(1, zoom * across[axis].Length), height);
            string name = $"{Letters[axis]}–{Letters[axis]}′";
            Panel panel = panels[axis] = new Panel(
                frame, across[axis] with { IsLabelled = labelled }, upward with { IsLabelled = axis == 0 })
            {
                Heading = axis == 0 ? $"{heading}, {name}" : name,
            };
            panel.Paint(Planes[axis].Mesh, values.At(Planes[axis].Cells), colours);
            if (HasGround)
            {
                (double[] x, double[] z) = SectionView.Ground(Planes[axis].Mesh);
                panel.Line(x, z, Panel.Ink, thickness: 0.9);
                PinStations(panel, axis);
            }

            left += Math.Max(frame.Width, HeadingWidth) + Gap;
        }

        return panels;
    }

    /// <summary>Draws on both sections the arrows that lie within two cells of them.</summary>
    public void Point(Panel[] sections, IEnumerable<Arrow> arrows)
    {
        foreach ((double[] at, double[] along) in arrows.Where(arrow => window.Shows(arrow.At) && upward.Share(arrow.At[2]) > 0))
        {
            for (int axis = 0; axis < 2; axis++)
            {
                if (Math.Abs(window.Mesh.Axes[1 - axis].Locate(at[1 - axis]) - positions[axis]) <= 2)
                {
                    sections[axis].Arrow(at[axis], at[2], along[axis], along[2]);
                }
            }
        }
    }

    /// <summary>Draws and names the lines of section on a map.</summary>
    public void Mark(Panel map)
    {
        const double Inset = 10;
        double x = window.Mesh.Axes[0].Centre(positions[1]), y = window.Mesh.Axes[1].Centre(positions[0]);
        map.Line([map.X.Min, map.X.Max], [y, y], Panel.Ink, thickness: 0.9, dashed: true);
        map.Line([x, x], [map.Y.Min, map.Y.Max], Panel.Ink, thickness: 0.9, dashed: true);
        double right = map.X.Share(x) < 0.5 ? Inset : -Inset, down = map.Y.Share(y) < 0.5 ? -Inset : Inset;
        map.Label(map.X.Min, y, Letters[0], new(Inset, down));
        map.Label(map.X.Max, y, Letters[0] + "′", new(-Inset, down));
        map.Label(x, map.Y.Min, Letters[1], new(right, -Inset));
        map.Label(x, map.Y.Max, Letters[1] + "′", new(right, Inset));
    }

    private void PinStations(Panel panel, int axis)
    {
        Axis aside = window.Mesh.Axes[1 - axis];
        double[][] stations = window.Stations;
        double line = aside.Centre(positions[axis]), reach = aside.Width(positions[axis]);
        int[] near = [.. Enumerable.Range(0, stations[0].Length).Where(i => Math.Abs(stations[1 - axis][i] - line) < reach)];
        panel.Pins(stations[axis].At(near), stations[2].At(near));
    }
}
