namespace Chi2Plugins.Benchmarks;

/// <summary>A contrast between −1 and 1 at a place across and along strike and at a depth, all in widths of the survey.</summary>
internal delegate double Shape(double across, double along, double depth);

/// <summary>Families of bodies as a geologist meets them: wide and narrow, sharp and smooth, alone and in pairs.</summary>
internal static class FieldShapes
{
    public static readonly string[] Families =
        ["lens", "slab", "plug", "sheet", "dome", "trough", "cloud", "twins", "box", "opposites"];

    public static Shape Draw(string family, Random random)
    {
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double top = Between(0.015, 0.07), wide = Between(0.18, 0.32), @long = Between(0.18, 0.32), narrow = Between(0.05, 0.11);
        double tall = Between(0.12, 0.24), thin = Between(0.04, 0.08), lean = Between(-1, 1);
        double Oval(double u, double v) => Math.Pow(u / wide, 2) + Math.Pow(v / @long, 2);
        Shape Box(double middle, double value)
        {
            (double half, double roof, double height) = (Between(0.04, 0.09), Between(0.02, 0.11), Between(0.05, 0.13));
            return (u, v, d) => Math.Abs(u - middle) < half && Math.Abs(v) < 1.2 * narrow && d > roof && d < roof + height ? value : 0;
        }

        static Shape Both(Shape one, Shape other) => (u, v, d) => one(u, v, d) + other(u, v, d);
        static Shape Solid(Func<double, double, double, bool> holds) => (u, v, d) => holds(u, v, d) ? 1 : 0;
        return family switch
        {
            "lens" => Solid((u, v, d) => (4 * Oval(u, v)) + Math.Pow(((d - (1.5 * top)) / thin) - 1, 2) < 1),
            "slab" => Solid((u, v, d) =>
                Math.Abs(u - (lean * (d - top - (tall / 2)))) < 0.6 * thin && Math.Abs(v) < 0.8 * @long && d > top && d < top + tall),
            "plug" => Solid((u, v, d) => double.Hypot(u, v) < narrow && d > 0.6 * top && d < top + tall),
            "sheet" => Solid((u, v, d) => Oval(u, v) < 1 && Math.Abs(d - top - thin - (0.1 * lean * u)) < thin / 2),
            "dome" => Solid((u, v, d) => d < top + tall && d > (0.6 * top) + (tall * Oval(u, v))),
            "trough" => Solid((u, v, d) => d > 0.3 * top && d < (0.3 * top) + (0.6 * tall * (1 - Oval(u, v)))),
            "cloud" => (u, v, d) =>
                Math.Exp(-(5 * Oval(u, v)) - Math.Pow(((d - top) / (1.3 * thin)) - 1.2, 2)) is > 0.03 and double f ? f : 0,
            "twins" => Both(Box(-0.17, 1), Box(0.17, Between(0.5, 1))),
            "box" => Box(0, 1),
            _ => Both(Box(-0.17, 1), Box(0.17, -Between(0.5, 1))),
        };
    }
}
