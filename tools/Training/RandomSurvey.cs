using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>
/// A survey about the origin, in units that make it as wide as the lattice's core: the ground, the stations and the field.
/// </summary>
internal sealed class RandomSurvey
{
    private const double Reach = SurveyLattice.Side / 2.0;

    private readonly Random random;

    public RandomSurvey(Random random)
    {
        this.random = random;
        IsMagnetic = random.Chance(0.5);
        Func<double, double, double> hills = random.Surface(random.LogUniform(2.5, 12), count: 5);
        double relief = random.Chance(0.3) ? 0 : random.LogUniform(0.15, 0.9);
        double Ground(double x, double y) => relief * hills(x, y);

        bool isFlown = random.Chance(IsMagnetic ? 0.8 : 0.1);
        double breadth = Reach * (random.Chance(0.7) ? 1 : random.Uniform(0.35, 1));
        (double X, double Y, int Line)[] places = [.. isFlown || random.Chance(0.3) ? OnLines(breadth) : Scattered(breadth)];

        // An aircraft does not follow the ground all the way.
        double height = isFlown ? random.LogUniform(0.35, 2) : 0.02, drape = isFlown ? random.Uniform(0.5, 1) : 1;
        double Elevation(double x, double y) => Math.Max(drape * Ground(x, y), Ground(x, y) - (height / 2)) + height;
        var stations = new Points(
            [.. places.Select(place => place.X)],
            [.. places.Select(place => place.Y)],
            [.. places.Select(place => Elevation(place.X, place.Y))]);
        View = new SurveyView(Kernel(), stations, isFlown ? [.. places.Select(place => place.Line)] : null, Ground, default);
    }

    public bool IsMagnetic { get; }

    public SurveyView View { get; }

    /// <summary>
    /// Adds errors to the means of the data: white noise, and now and then a regional field, a cover and the lines' offsets.
    /// </summary>
    /// <param name="clean">The means.</param>
    /// <param name="mostRegional">The greatest size of the regional field, as a share of their range.</param>
    public double[] Spoil(double[] clean, double mostRegional)
    {
        ColumnMeans means = View.Means;
        bool isUntidy = random.Chance(0.65);
        double Term(double least, double most) => isUntidy && random.Chance(0.75) ? random.LogUniform(least, most) : 0;
        double white = random.Chance(0.9) ? random.LogUniform(0.003, 0.03) : random.LogUniform(0.03, 0.15);
        double regional = Term(mostRegional / 8, mostRegional), cover = Term(0.01, 0.06), offset = Term(0.005, 0.05);

        Func<double, double, double> distant = random.Surface(random.LogUniform(25, 60), count: 6);
        Func<double, double, double> patches = random.Surface(random.LogUniform(0.7, 2.5), count: 24);
        Dictionary<int, double> offsets = (means.Lines ?? []).Distinct().ToDictionary(line => line, _ => random.Normal(offset));
        double Error(int i) => random.Normal(white / Math.Sqrt(means.CountOf(i)))
            + (regional * distant(means.Places.X[i], means.Places.Y[i]))
            + (cover * patches(means.Places.X[i], means.Places.Y[i]))
            + (means.Lines is int[] lines ? offsets[lines[i]] : 0);

        double range = clean.Max() - clean.Min();
        return [.. clean.Select((value, i) => value + (range * Error(i)))];
    }

    private PrismKernel Kernel()
    {
        double inclination = random.Chance(0.8) ? random.Uniform(40, 90) : random.Uniform(5, 40);
        var direction = new Direction(inclination, random.Uniform(0, 360));
        return IsMagnetic ? PrismKernel.Magnetic(new MagneticHeader(direction, 50_000, [direction])) : PrismKernel.Gravity;
    }

    private IEnumerable<(double X, double Y, int Line)> OnLines(double breadth)
    {
        int lines = Math.Max(5, (int)(2 * breadth / random.LogUniform(0.8, 3.2))), readings = random.Next(24, 100);
        double wander = random.Uniform(0, 0.15);
        return from line in Enumerable.Range(0, lines + 1)
               from reading in Enumerable.Range(0, readings + 1)
               select (Reach * ((2.0 * reading / readings) - 1), (breadth * ((2.0 * line / lines) - 1)) + random.Normal(wander), line);
    }

    /// <summary>Stations that are denser in some parts than in others.</summary>
    private IEnumerable<(double X, double Y, int Line)> Scattered(double breadth)
    {
        Func<double, double, double> interest = random.Surface(length: 8, count: 4);
        double unevenness = random.Uniform(0, 1);
        int count = (int)random.LogUniform(200, 2000);
        IEnumerable<(double X, double Y, int Line)> anywhere =
            Enumerable.InfiniteSequence(0, 1).Select(_ => (random.Uniform(-Reach, Reach), random.Uniform(-breadth, breadth), 0));
        return anywhere.Where(place => random.Chance(Math.Exp(unevenness * (interest(place.X, place.Y) - 1.5)))).Take(count);
    }
}
