using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The other surveys that are to share a survey's mesh and ground; none unless it is being joined with some.</summary>
/// <param name="Sites">Each as it was laid alone.</param>
/// <param name="Mesh">Their common mesh, once it has been laid.</param>
internal sealed record JoinedSurveys(Site[] Sites, Mesh? Mesh)
{
    /// <summary>The grounds of two surveys may differ by this share of their stations' spacing.</summary>
    private const double Rough = 0.1;

    public static JoinedSurveys Current()
    {
        ProblemDefinition[] others = Joining.Current?.Others ?? [];
        Site[] sites = [.. others.Select(other => (other.DomainKnowledge as SurveyKnowledge)?.Site).OfType<Site>()];
        return new(sites, Joining.Current?.Mesh is { Axes.Count: 3 } laid ? laid : null);
    }

    /// <summary>Those of the sites that rest on elevations.</summary>
    public Terrain[] Grounds => [.. Sites.Where(site => site.HasElevations).Select(site => site.Ground)];

    /// <summary>The lowest of some grounds, if it lies under a survey's own, as that of ground stations does under a flight.</summary>
    public static Terrain? Lowest(Terrain[] grounds, Survey survey, double height)
    {
        var stations = new Points(survey.X, survey.Y ?? new double[survey.X.Length], survey.Z ?? new double[survey.X.Length]);
        Terrain? lowest = grounds.MaxBy(ground => Clearance(stations, ground));
        if (lowest is null || survey.Z is null)
        {
            return lowest;
        }

        double clearance = Clearance(stations, lowest) ?? 0;
        if (height > 0 && clearance > 1.5 * height)
        {
            Finding.Raise(
                "heights-differ",
                Invariant($"These stations lie {clearance:F0} m above the ground of another survey, not {height}. ")
                + "--height applies to every survey: give one its own with --set DataSets:NAME:Problem:Height=H.");
        }

        return clearance > height ? lowest : null;
    }

    /// <summary>A ground that goes on, beyond its own points, through those of others that do not hang above it.</summary>
    public static Terrain Extended(Terrain ground, Terrain[] others)
    {
        foreach (Points points in others.Select(other => other.Points))
        {
            int[] beyond = [.. Enumerable.Range(0, points.Count).Where(i => !ground.Covers(points.X[i], points.Y[i]))];
            if (beyond is [_, ..] && (Clearance(points, ground) ?? 0) <= Rough * SurveyErrors.Spacing([points.X, points.Y]))
            {
                ground = new Terrain(Join([ground.Points, points.Only(beyond)]));
            }
        }

        return ground;
    }

    /// <summary>The stations of each property.</summary>
    public Points[] ByProperty(Points own, Quantity property) =>
    [
        .. Sites.Select(site => (site.Property, site.Stations)).Prepend((Property: property, Stations: own))
            .GroupBy(each => each.Property, each => each.Stations, (_, all) => Join(all)),
    ];

    /// <summary>Some stations, and after them the others'. Those without elevations are put where they cut no cell.</summary>
    public Points With(Points own) => Sites is [] ? own : Join([own, .. Sites.Select(site => site.HasElevations ? site.Stations
        : site.Stations with { Z = [.. Enumerable.Repeat(own.Z.Max(), site.Stations.Count)] })]);

    /// <summary>The mean height over a ground of those points that it covers; null if there are none.</summary>
    private static double? Clearance(Points points, Terrain ground) => Enumerable.Range(0, points.Count)
        .Where(i => ground.Covers(points.X[i], points.Y[i]))
        .Average(double? (i) => points.Z[i] - ground.ElevationAt(points.X[i], points.Y[i]));

    private static Points Join(IEnumerable<Points> all) =>
        new([.. all.SelectMany(each => each.X)], [.. all.SelectMany(each => each.Y)], [.. all.SelectMany(each => each.Z)]);
}
