using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Interpreters;

/// <summary>A body in a model. Its core is where the contrast passes half its peak. All heights are elevations in metres.</summary>
/// <param name="Centre">The centre of mass of its core, with a coordinate for each axis of the mesh.</param>
/// <param name="Top">The highest face of its core.</param>
/// <param name="Base">The lowest.</param>
/// <param name="Peak">Its greatest contrast, with its sign.</param>
/// <param name="Excess">Its contrast summed over its volume, fringe included; in a section, for each metre along strike.</param>
internal sealed record BuriedBody(double[] Centre, double Top, double Base, double Peak, double Excess)
{
    /// <summary>The greatest horizontal extent of its core.</summary>
    public double Width { get; init; }

    /// <summary>The size of its anomaly, as a share of the sum of those of all bodies.</summary>
    public double Share { get; init; }

    /// <summary>Its direction of magnetization, if that was found.</summary>
    public BodyDirection? Magnetization { get; init; }

    /// <summary>All its cells, fringe included.</summary>
    public IReadOnlyCollection<int> Cells { get; init; } = [];

    /// <summary>The cells of its core.</summary>
    public int[] Core { get; init; } = [];

    /// <summary>Their volume; in a section, their area.</summary>
    public double CoreVolume { get; init; }

    /// <summary>The least depth of its core under the ground.</summary>
    public double Depth { get; init; }

    /// <summary>Whether it runs off the survey, as a terrane does beyond a contact. Its size is then unknown.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Where its centre lies nine times in ten.</summary>
    public (double Low, double High) CentreRange { get; init; }

    /// <summary>Where its top does.</summary>
    public (double Low, double High) TopRange { get; init; }

    /// <param name="mesh">The cells, with the vertical axis last.</param>
    /// <param name="contrast">The model less its reference.</param>
    /// <param name="cells">The body's cells, which have one sign.</param>
    public static BuriedBody Measure(Mesh mesh, double[] contrast, IReadOnlyCollection<int> cells)
    {
        int vertical = mesh.Axes.Count - 1;
        double peak = contrast[cells.MaxBy(cell => Math.Abs(contrast[cell]))];
        double Mass(int cell) => contrast[cell] * Volume(mesh, cell);
        int[] core = [.. cells.Where(cell => contrast[cell] / peak >= 0.5)];
        double coreMass = core.Sum(Mass);
        return new BuriedBody(
            [.. Enumerable.Range(0, vertical + 1).Select(axis => core.Sum(cell => Mass(cell) * mesh.Centre(cell, axis)) / coreMass)],
            Top: core.Max(cell => mesh.Centre(cell, vertical) + (mesh.Width(cell, vertical) / 2)),
            Base: core.Min(cell => mesh.Centre(cell, vertical) - (mesh.Width(cell, vertical) / 2)),
            peak,
            Excess: cells.Sum(Mass))
        {
            Cells = cells,
            Core = core,
            CoreVolume = core.Sum(cell => Volume(mesh, cell)),
            Width = Enumerable.Range(0, vertical).Max(axis =>
                core.Max(cell => mesh.Centre(cell, axis) + mesh.Width(cell, axis)) - core.Min(cell => mesh.Centre(cell, axis))),
        };
    }

    /// <summary>The mean of some model over its core.</summary>
    public double MeanOf(double[] model) => Core.Average(cell => model[cell]);

    /// <summary>What <see cref="Excess"/> is, with its unit.</summary>
    public static Quantity ExcessOf(ProblemDefinition problem)
    {
        bool isSection = problem.Mesh.Axes.Count == 2;
        return problem.ModelQuantity.IsDensity()
            ? new("Excess mass", isSection ? "t/m" : "t")
            : new("Excess", $"{problem.ModelQuantity.Unit} {(isSection ? "m²" : "m³")}".Trim());
    }

    public static double Volume(Mesh mesh, int cell) =>
        mesh.Width(cell, 0) * mesh.Width(cell, 1) * (mesh.Axes.Count > 2 ? mesh.Width(cell, 2) : 1);
}
