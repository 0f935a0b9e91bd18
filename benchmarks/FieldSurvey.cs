using Chi2Plugins.Engine;
using Chi2Plugins.Geophysics;
using MathNet.Numerics.Distributions;

namespace Chi2Plugins.Benchmarks;

internal enum FieldKind
{
    Profile,
    Gravity,
    Magnetic,
    MagneticProfile,
    Gradient,
}

/// <summary>A random survey over hills, whose data come from a lattice of its own that is finer than any mesh chosen for it.</summary>
internal sealed class FieldSurvey
{
    private const double Width = 3000, Step = Width / 120, Azimuth = 30;
    private static readonly PluginCatalog Catalog = new(new Chi2Options().PluginDirectories);
    private readonly Random random;
    private readonly double[] phases;
    private readonly Dictionary<string, string?> settings = [];

    public FieldSurvey(string family, FieldKind kind, int seed, int stations)
    {
        (Family, Kind) = (family, kind);
        random = new Random((1000 * seed) + (10 * Array.IndexOf(FieldShapes.Families, family)) + (int)kind);
        phases = [Between(0, 7), Between(0, 7), Between(0, 7)];
        Folder = Directory.CreateDirectory(Bench.Scratch($"field/{family}-{kind}-{seed}-{stations}")).FullName;
        (Lattice, Truth) = DrawBody();
        WriteTopography();
        WriteSurvey(stations);
    }

    public string Family { get; }

    public FieldKind Kind { get; }

    public string Folder { get; }

    /// <summary>The cells of the body alone.</summary>
    public Mesh Lattice { get; }

    public double[] Truth { get; }

    public Dictionary<string, string?> RightBounds =>
        new() { ["Model:Lower"] = $"{Math.Min(0, Truth.Min())}", ["Model:Upper"] = $"{Math.Max(0, Truth.Max())}" };

    private bool IsProfile => Kind is FieldKind.Profile or FieldKind.MagneticProfile;

    private bool IsMagnetic => Kind is FieldKind.Magnetic or FieldKind.MagneticProfile;

    /// <summary>Keeps the magnetization along the field, so that a reversed body comes out negative.</summary>
    public FieldSurvey Induced()
    {
        if (IsMagnetic)
        {
            settings["Problem:Magnetization"] = "induced";
        }

        return this;
    }

    public PreparedInversion Prepare(IEnumerable<KeyValuePair<string, string?>> further)
    {
        var plan = new RunPlan(Settings.From([.. settings, .. further], "the benchmark"), Catalog);
        return plan.Prepare(plan.Load(default));
    }

    /// <summary>‖m − m_true‖ / ‖m_true‖ over the whole volume, so that a coarse mesh gains nothing.</summary>
    public double Error(Mesh mesh, double[] model)
    {
        IEnumerable<int> axes = Enumerable.Range(0, mesh.Axes.Count);
        double cell = Math.Pow(Step, mesh.Axes.Count), size = Truth.Sum(value => value * value);
        double own = model.Select((value, i) => value * value * axes.Aggregate(1.0, (volume, axis) => volume * mesh.Width(i, axis))).Sum();
        double shared = Truth.Select((value, i) =>
            mesh.CellAt([.. axes.Select(axis => mesh.Axes[axis].Locate(Lattice.Centre(i, axis)))]) is >= 0 and int found
                ? value * model[found]
                : 0).Sum();
        return Math.Sqrt(((own / cell) - (2 * shared) + size) / size);
    }

    public double GroundAt(double x, double y) =>
        (40 * Math.Sin((x / 520) + phases[0]) * Math.Cos((y / 380) + phases[1])) + (25 * Math.Cos(((x - y) / 290) + phases[2]));

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private (Mesh Lattice, double[] Truth) DrawBody()
    {
        Shape shape = FieldShapes.Draw(Family, random);
        (double east, double north) = (Between(-0.06, 0.06) * Width, IsProfile ? 0 : Between(-0.06, 0.06) * Width);
        (double sine, double cosine) = Math.SinCos(IsProfile ? 0 : Between(0, Math.PI));
        double contrast = IsMagnetic ? Between(0.01, 0.1) : Between(0.1, 0.6) * ((2 * random.Next(2)) - 1);
        Axis plan = Axis.Uniform(new("x"), -Width / 2, Width / 2, 120), vertical = Axis.Uniform(new("z"), 3 * Step, -45 * Step, 48);
        var whole = new Mesh(IsProfile ? [plan, vertical] : [plan, plan, vertical]);
        double[] values = new double[whole.Count];
        double level = GroundAt(east, north);
        for (int cell = 0; cell < values.Length; cell++)
        {
            (double x, double y) = (whole.Centre(cell, 0), IsProfile ? 0 : whole.Centre(cell, 1));
            double z = whole.Centre(cell, whole.Axes.Count - 1);
            (double u, double v) = ((x - east) / Width, (y - north) / Width);
            double value = shape((u * cosine) + (v * sine), (v * cosine) - (u * sine), (level - z) / Width);
            values[cell] = value != 0 && z < GroundAt(x, y) - Step ? contrast * value : 0;
        }

        int[] inside = [.. Enumerable.Range(0, values.Length).Where(cell => values[cell] != 0)];
        return (new Mesh(whole.Axes, inside), [.. inside.Select(cell => values[cell])]);
    }

    private void WriteTopography()
    {
        double[] places = [.. Enumerable.Range(-50, 101).Select(i => i * Width / 60)];
        settings["Problem:Topography"] = Write("topography.csv", IsProfile
            ? ["x,elevation", .. places.Select(x => $"{x},{GroundAt(x, 0)}")]
            : ["easting,northing,elevation", .. places.SelectMany(_ => places, (y, x) => $"{x},{y},{GroundAt(x, y)}")]);
    }

    private void WriteSurvey(int count)
    {
        double[] x = [.. Enumerable.Range(0, count).Select(_ => Between(-0.5, 0.5) * Width)];
        double[] y = Array.ConvertAll(x, _ => IsProfile ? 0 : Between(-0.5, 0.5) * Width);
        double height = IsMagnetic || Kind == FieldKind.Gradient ? Between(0.015, 0.035) * Width : 1;
        double[] z = [.. x.Zip(y, (east, north) => GroundAt(east, north) + height)], data = new double[count];
        if (IsProfile)
        {
            MatrixOperator g = IsMagnetic
                ? MagneticProfile.Assemble(Lattice, x, z, DrawField(), Azimuth, default)
                : RectangleKernel.Assemble(Lattice, x, z, default);
            g.Apply(Truth, data);
        }
        else
        {
            PrismKernel kernel = IsMagnetic ? PrismKernel.Magnetic(DrawField())
                : Kind == FieldKind.Gradient ? new GradientKernel("gzz", default)
                : PrismKernel.Gravity;
            data = kernel.Forward(Lattice, new Points(x, y, z), Truth, default);
        }

        double sigma = Between(0.005, 0.02) * data.Max(Math.Abs);
        string Row(int i) =>
            $"{x[i]},{(IsProfile ? "" : $"{y[i]},")}{z[i]},{Normal.Sample(random, data[i], sigma)},{sigma}";
        string titles =
            $"{(IsProfile ? "x" : "easting,northing")},elevation,{(IsMagnetic ? "tmi" : Kind == FieldKind.Gradient ? "gzz" : "gravity")}";
        settings["Problem:Data"] = Write("survey.csv", [titles + ",sigma", .. Enumerable.Range(0, count).Select(Row)]);
    }

    private Formats.MagneticHeader DrawField()
    {
        var field = new Formats.Direction(Between(30, 85) * ((2 * random.Next(2)) - 1), Between(-25, 25));
        (settings["Problem:Inclination"], settings["Problem:Declination"]) = ($"{field.Inclination}", $"{field.Declination}");
        settings["Problem:Field"] = "48000";
        if (IsProfile)
        {
            settings["Problem:Azimuth"] = $"{Azimuth}";
        }

        return new(field, 48_000, [field]);
    }

    private string Write(string name, IEnumerable<string> lines)
    {
        File.WriteAllLines(Path.Combine(Folder, name), lines);
        return Path.Combine(Folder, name);
    }
}
