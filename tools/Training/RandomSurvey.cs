using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Training;

/// <summary>A survey about the origin, 32 wide: the ground, the stations and what they measure.</summary>
internal sealed class RandomSurvey
{
    private const double Reach = 16;

    private static readonly string[][] Gradiometers = [["gzz"], ["gzz"], ["gne", "guv"], ["gxx", "gxy", "gxz", "gyy", "gyz", "gzz"]];

    private readonly Random random;
    private readonly bool isSection;

    public RandomSurvey(LatticeShape shape, Random random)
    {
        this.random = random;
        isSection = shape.IsSection;
        PrismKernel[] kernels = Kernels();
        Func<double, double, double> hills = random.Surface(random.LogUniform(2.5, 12), count: 5);
        double relief = random.Chance(0.3) ? 0 : random.LogUniform(isSection ? 0.05 : 0.12, 1.2);
        double Ground(double x, double y) => relief * hills(x, y);

        bool isFlown = random.Chance(kernels[0].Decay > 1 ? 0.8 : 0.1);
        double breadth = Reach * (random.Chance(0.7) ? 1 : random.Uniform(0.15, 1));
        (double X, double Y, int Line)[] places =
            [.. isSection ? AlongProfile() : isFlown || random.Chance(0.3) ? OnLines(breadth) : Scattered(breadth)];

        // An aircraft does not follow the ground all the way.
        double height = isFlown ? random.LogUniform(isSection ? 0.08 : 0.25, 2.6) : 0.005, drape = isFlown ? random.Uniform(0.5, 1) : 1;
        double Elevation(double x, double y) => Math.Max(drape * Ground(x, y), Ground(x, y) - (height / 2)) + height;
        var stations = new Points(
            [.. places.Select(place => place.X)],
            [.. places.Select(place => place.Y)],
            [.. places.Select(place => Elevation(place.X, place.Y))]);
        int[]? lines = isFlown && !isSection && random.Chance(0.75) ? [.. places.Select(place => place.Line)] : null;
        var layout = new SurveyLayout(shape, [.. kernels.Select(kernel => new Channel(kernel, stations, lines))], Ground);
        View = new SurveyView(layout, default);

        Field = layout.Magnetic?.Field;
        Across = Field is null ? [] : [.. TurnedKernels(Field).Select(kernel => View.ResponsesOf(_ => kernel, default))];
    }

    /// <summary>Null for a survey of density.</summary>
    public MagneticHeader? Field { get; }

    public SurveyView View { get; }

    /// <summary>The responses of cells that are magnetized at right angles to the field, each way that has any.</summary>
    public DenseFloats[] Across { get; }

    /// <summary>Adds white noise to the means of the data, and now and then a regional field, a cover and the lines' offsets.</summary>
    /// <param name="clean">The means.</param>
    /// <param name="mostRegional">The greatest size of the regional field, as a share of their range.</param>
    public double[] Spoil(double[] clean, double mostRegional)
    {
        ColumnMeans means = View.Means;
        bool isUntidy = random.Chance(isSection ? 0.5 : 0.65);
        double Term(double least, double most) => isUntidy && random.Chance(0.75) ? random.LogUniform(least, most) : 0;
        double white = random.Chance(0.9) ? random.LogUniform(0.002, 0.03) : random.LogUniform(0.03, 0.15);
        double regional = Term(mostRegional / 8, mostRegional), offset = Term(0.005, 0.05);
        double cover = isSection ? Term(0.002, 0.03) : Term(0.01, 0.06);

        IEnumerable<double> Spoilt(IEnumerable<int> channel)
        {
            Func<double, double, double> distant = random.Surface(random.LogUniform(25, 60), count: 6);
            Func<double, double, double> patches = random.Surface(random.LogUniform(isSection ? 0.3 : 0.7, 2.5), count: 24);
            var offsets = means.Lines.OfType<int>().Distinct().ToDictionary(line => line, _ => random.Normal(offset));
            double Error(int i) => random.Normal(white / Math.Sqrt(means.CountOf(i)))
                + (regional * distant(means.Places.X[i], means.Places.Y[i]))
                + (cover * patches(means.Places.X[i], means.Places.Y[i]))
                + (means.Lines[i] is int line ? offsets[line] : 0);

            double range = channel.Max(i => clean[i]) - channel.Min(i => clean[i]);
            return channel.Select(i => clean[i] + (range * Error(i)));
        }

        return [.. means.ByChannel.SelectMany(Spoilt)];
    }

    private IEnumerable<PrismKernel> TurnedKernels(MagneticHeader field) =>
        from axis in new Bearing(field.Inducing.ToVector()).Across()
        where !isSection || Math.Abs(axis[1]) < 0.5
        select PrismKernel.Magnetic(field with { Magnetization = Direction.Of(axis) });

    /// <summary>Only the part of a field that lies in a section matters, so there it has no other.</summary>
    private PrismKernel[] Kernels()
    {
        double inclination = random.Chance(0.8) ? random.Uniform(40, 90) : random.Uniform(5, 40);
        var direction = new Direction(inclination, isSection ? 90 : random.Uniform(0, 360));
        return random.NextDouble() switch
        {
            < 0.48 => [PrismKernel.Magnetic(new MagneticHeader(direction, 50_000, [direction]))],
            < 0.58 when !isSection =>
                [.. Gradiometers[random.Next(Gradiometers.Length)].Select(name => new GradientKernel(name, GradientFrame.End))],
            _ => [PrismKernel.Gravity],
        };
    }

    /// <summary>From end to end, evenly or not.</summary>
    private IEnumerable<(double X, double Y, int Line)> AlongProfile()
    {
        int steps = (int)random.LogUniform(12, 400);
        double scatter = random.Chance(0.6) ? 0 : random.Uniform(0, 2);
        double Share(int step) => Math.Clamp((step + (step % steps == 0 ? 0 : random.Normal(scatter))) / steps, 0, 1);
        return Enumerable.Range(0, steps + 1).Select(step => (Reach * ((2 * Share(step)) - 1), 0.0, 0));
    }

    private IEnumerable<(double X, double Y, int Line)> OnLines(double breadth)
    {
        double spacing = random.LogUniform(0.8, random.Chance(0.8) ? 3.2 : 7), wander = random.Uniform(0, 0.15);
        int lines = Math.Max(3, (int)(2 * breadth / spacing));
        int readings = random.Chance(0.3) ? (int)(2 * Reach / spacing) : random.Next(24, 100);
        return from line in Enumerable.Range(0, lines + 1)
               from reading in Enumerable.Range(0, readings + 1)
               select (Reach * ((2.0 * reading / readings) - 1), (breadth * ((2.0 * line / lines) - 1)) + random.Normal(wander), line);
    }

    /// <summary>Stations that are denser in some parts than in others.</summary>
    private IEnumerable<(double X, double Y, int Line)> Scattered(double breadth)
    {
        Func<double, double, double> interest = random.Surface(length: 8, count: 4);
        double unevenness = random.Uniform(0, 1);
        int count = (int)(random.Chance(0.8) ? random.LogUniform(200, 2000) : random.LogUniform(25, 200));
        IEnumerable<(double X, double Y, int Line)> anywhere =
            Enumerable.InfiniteSequence(0, 1).Select(_ => (random.Uniform(-Reach, Reach), random.Uniform(-breadth, breadth), 0));
        return anywhere.Where(place => random.Chance(Math.Exp(unevenness * (interest(place.X, place.Y) - 1.5)))).Take(count);
    }
}
