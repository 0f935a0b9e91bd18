using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The other surveys that are to share a survey's mesh and ground; none unless it is being joined with some.</summary>
/// <param name="Sites">Each as it was laid alone.</param>
/// <param name="Mesh">Their common mesh, once it has been laid.</param>
internal sealed record JoinedSurveys(Site[] Sites, Mesh? Mesh)
{
    public static JoinedSurveys Current()
    {
        ProblemDefinition[] others = Joining.Current?.Others ?? [];
        Site[] sites = [.. others.Select(other => (other.DomainKnowledge as SurveyKnowledge)?.Site).OfType<Site>()];
        return new(sites, Joining.Current?.Mesh is { Axes.Count: 3 } laid ? laid : null);
    }

    /// <summary>The lowest of some grounds, if it lies under a survey's own, as that of ground stations does under a flight.</summary>
    public static T? Lowest<T>(IEnumerable<T> grounds, Func<T, int, double> elevationUnder, Survey survey, double height)
        where T : class
    {
        double Clearance(T ground) => survey.X.Select((_, i) => (survey.Z?[i] ?? 0) - elevationUnder(ground, i)).Average();
        T? lowest = grounds.MaxBy(Clearance);
        if (lowest is null || survey.Z is null)
        {
            return lowest;
        }

        double clearance = Clearance(lowest);
        if (height > 0 && clearance > 1.5 * height)
        {
            Finding.Raise(
                "heights-differ",
                Invariant($"These stations lie {clearance:F0} m above the ground of another survey, not {height}. ")
                + "--height applies to every survey: give one its own with --set DataSets:NAME:Problem:Height=H.");
        }

        return clearance > height ? lowest : null;
    }

    public Terrain? GroundUnder(Survey survey, double height) => Lowest(
        Sites.Where(site => site.HasElevations).Select(site => site.Ground), (ground, i) => ground.ElevationAt(survey.X[i], survey.Y![i]),
        survey, height);

    /// <summary>The stations of each property.</summary>
    public Points[] ByProperty(Points own, Quantity property) =>
    [
        .. Sites.Select(site => (site.Property, site.Stations)).Prepend((Property: property, Stations: own))
            .GroupBy(each => each.Property, each => each.Stations, (_, all) => Join(all)),
    ];

    /// <summary>Some stations, and after them the others'. Those without elevations are put where they cut no cell.</summary>
    public Points With(Points own) => Sites is [] ? own : Join([own, .. Sites.Select(site => site.HasElevations ? site.Stations
        : site.Stations with { Z = [.. Enumerable.Repeat(own.Z.Max(), site.Stations.Count)] })]);

    private static Points Join(IEnumerable<Points> all) =>
        new([.. all.SelectMany(each => each.X)], [.. all.SelectMany(each => each.Y)], [.. all.SelectMany(each => each.Z)]);
}
