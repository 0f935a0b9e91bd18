using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>One quantity at some stations, with a level of its own.</summary>
/// <param name="Kernel">The response of a cell.</param>
/// <param name="Stations">The stations. Those of a profile run eastwards along the northing 0.</param>
/// <param name="Lines">The flight line of each; null if there are none.</param>
internal sealed record Channel(PrismKernel Kernel, Points Stations, int[]? Lines)
{
    public Channel Only(int[] stations) => new(Kernel, Stations.Only(stations), Lines is null ? null : [.. stations.Select(i => Lines[i])]);
}

/// <summary>What it takes to compute a survey's response on other cells than the problem's own.</summary>
/// <param name="Shape">The lattice that suits it.</param>
/// <param name="Channels">What was measured. The data are those of each in turn.</param>
/// <param name="Ground">The ground's elevation at any place.</param>
internal sealed record SurveyLayout(LatticeShape Shape, Channel[] Channels, Func<double, double, double> Ground)
{
    /// <summary>The stages of a survey that has a layout.</summary>
    public static string[] Stages => ["prior", "errors", "sign"];

    public double[] X => [.. Channels.SelectMany(channel => channel.Stations.X)];

    public double[] Y => [.. Channels.SelectMany(channel => channel.Stations.Y)];

    /// <summary>Null for a survey of density.</summary>
    public MagneticKernel? Magnetic => Channels[0].Kernel as MagneticKernel;

    public static SurveyLayout? Of(ILinearOperator g) => (g as DeferredOperator)?.Layout;

    /// <summary>A map's; null if no network has seen the like, as for stations along one line or in a borehole.</summary>
    public static SurveyLayout? OfMap(Site site, PrismKernel kernel, int[]? lines)
    {
        bool isKnown = kernel is GravityKernel or GradientKernel or MagneticKernel { IsShiftInvariant: true };
        return isKnown && site.Stations.Count >= SurveyErrors.FewestStations && CoverAnArea(site.Stations) && !site.HasBuriedStations()
            ? new(LatticeShape.Map, [new(kernel, site.Stations, lines)], site.GroundAt)
            : null;
    }

    /// <summary>A profile's, or null likewise. Its kernel must be for distances that grow eastwards.</summary>
    public static SurveyLayout? OfProfile(PrismKernel kernel, double[] x, double[] z, Surface ground) =>
        x.Distinct().Count() >= SurveyErrors.FewestStations
            ? new(LatticeShape.Section, [new(kernel, new Points(x, new double[x.Length], z), null)], (at, _) => ground.ElevationAt(at))
            : null;

    /// <summary>The layout of some of the data, with those data. A channel that is left with none is dropped.</summary>
    public (SurveyLayout Layout, double[] Data) Where(double[] data, Func<int, bool> isKept)
    {
        List<Channel> channels = [];
        int first = 0;
        foreach (Channel channel in Channels)
        {
            if (Enumerable.Range(0, channel.Stations.Count).Where(station => isKept(first + station)).ToArray() is [_, ..] kept)
            {
                channels.Add(channel.Only(kept));
            }

            first += channel.Stations.Count;
        }

        return (this with { Channels = [.. channels] }, [.. data.Where((_, datum) => isKept(datum))]);
    }

    /// <summary>Whether the narrower axis of their scatter is as broad as a column of the lattice.</summary>
    private static bool CoverAnArea(Points stations)
    {
        double[] x = Centred(stations.X), y = Centred(stations.Y);
        (double xx, double xy, double yy) = (Vectors.Dot(x, x), Vectors.Dot(x, y), Vectors.Dot(y, y));
        double mean = (xx + yy) / 2, split = double.Hypot((xx - yy) / 2, xy);
        return (mean - split) * Math.Pow(LatticeShape.Map.Side, 2) > mean + split;
    }

    private static double[] Centred(double[] places) => Vectors.Sum(places, -places.Average(), [.. places.Select(_ => 1.0)]);
}
