using static Chi2Plugins.Benchmarks.FieldlikeSurvey;

namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the default on geology that fills a survey, from the files alone.</summary>
internal static class Provinces
{
    private static readonly string[] Families = ["contact", "graben", "swarm", "folds", "relief", "stocks", "hosted"];

    public static void Run()
    {
        Score("Maps", FreshSeeds, "");
        Score("Profiles", FreshSeeds, Profile);
    }

    /// <summary>Each has sixteen times the stations, so there is one seed.</summary>
    public static void RunWide() => Score("Wide maps", FreshSeeds[..1], Wide);

    private static void Score(string title, int[] seeds, string layout)
    {
        if (CheckAvailable())
        {
            IEnumerable<FieldlikeSurvey> surveys =
                from kind in Kinds from family in Families from seed in seeds select new FieldlikeSurvey(family, kind, seed, 900, layout);
            FieldlikeRun[] runs = InvertAll([.. surveys], _ => []);
            Fieldlike.PrintErrors(title, runs);
            Console.WriteLine($"  At the first seed: {runs.Where(run => run.Survey.Seed == seeds[0]).Average(run => run.Error):F3}");
        }
    }
}
