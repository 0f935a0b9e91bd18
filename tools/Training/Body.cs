namespace Chi2Plugins.Training;

/// <summary>A superellipsoid (Barr 1981) that is turned, and may lean, plunge, taper, be lumpy, or fade outwards.</summary>
internal sealed class Body
{
    private readonly double length, breadth, height, sine, cosine, lean, plunge, taper, lumpiness;

    /// <summary>The exponents in plan and in section: 2 is round, and more is square.</summary>
    private readonly float level, upright;

    private readonly bool isDiffuse;
    private readonly Func<double, double, double> lumps;

    /// <summary>Draws the rest of a body with some half sizes.</summary>
    public Body(Random random, double length, double breadth, double height)
    {
        (this.length, this.breadth, this.height) = (length, breadth, height);
        (sine, cosine) = Math.SinCos(random.Uniform(0, Math.Tau));
        lean = random.Chance(breadth < length / 2 ? 0.7 : 0.2) ? random.Normal(0.65) * Math.Min(1, 4 / height) : 0;
        plunge = random.Chance(0.2) ? random.Normal(0.25) : 0;
        taper = Math.Clamp(random.Normal(0.22), -0.5, 0.5);
        level = (float)(random.Chance(0.5) ? 2 : random.LogUniform(1.7, 8));
        upright = (float)random.LogUniform(1.8, 9);
        isDiffuse = random.Chance(0.13);
        lumpiness = random.Chance(0.5) ? 0 : random.Uniform(0, 0.14);
        lumps = random.Surface(length, count: 3);
        Reach = ((isDiffuse ? 1.7 : 1) * ((1.4 * double.Hypot(length, breadth)) + Math.Abs(lean * height))) + 1;
    }

    /// <summary>It has no share of a cell that lies further off in plan.</summary>
    public double Reach { get; }

    /// <summary>Its share of a cell at an offset from its centre.</summary>
    public double ShareAt(double x, double y, double z, (double Width, double Thickness) cell)
    {
        const double Beyond = 1.8;
        double along = (x * cosine) + (y * sine), up = (z - (plunge * along)) / height;
        double width = 1 + (taper * Math.Clamp(up, -1, 1));
        double u = Math.Abs(along) / (length * width), v = Math.Abs((y * cosine) - (x * sine) - (lean * z)) / (breadth * width);
        if (Math.Max(Math.Abs(up), Math.Max(u, v)) > Beyond)
        {
            return 0;
        }

        float inPlan = Norm(level, (float)u, (float)v), inSection = (float)Math.Abs(up);
        double radius = Norm(upright, inPlan, inSection) + (lumpiness == 0 ? 0 : lumpiness * lumps(x + z, y - z));

        // The radius is in half sizes.
        double cells = inSection > inPlan ? height / cell.Thickness : (u > v ? length : breadth) / cell.Width;
        return isDiffuse ? Math.Exp(-1.5 * radius * radius) : Rocks.Share((1 - radius) * cells);
    }

    private static float Norm(float power, float a, float b) => MathF.Pow(MathF.Pow(a, power) + MathF.Pow(b, power), 1 / power);
}
