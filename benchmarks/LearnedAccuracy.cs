namespace Chi2Plugins.Benchmarks;

/// <summary>Scores the stabilizer `learned` on the surveys of ../shared, from their files alone.</summary>
internal static class LearnedAccuracy
{
    /// <summary>These had no part in choosing the prior or its use.</summary>
    private static readonly int[] Seeds = [31, 32, 33];

    private static readonly string[] Provinces = ["contact", "graben", "swarm", "folds", "relief", "stocks", "hosted"];

    public static void Run()
    {
        if (!FieldlikeSurvey.CheckAvailable())
        {
            return;
        }

        static void Score(string title, FieldlikeSurvey[] surveys, string stabilizer = "learned") =>
            Fieldlike.PrintErrors(title, FieldlikeSurvey.InvertAll(surveys, _ => ["--stabilizer", stabilizer]));

        Score("Geology", ProvinceSurveys());
        Score("Geology by the default", Array.FindAll(ProvinceSurveys(), survey => survey.Seed != Seeds[^1]), "bodies");
        Score("Bodies", FieldlikeSurvey.All(FieldlikeSurvey.Kinds, Seeds));
        Score("Untidy bodies", FieldlikeSurvey.All(FieldlikeSurvey.Kinds, Seeds, FieldlikeSurvey.Untidy));
    }

    private static FieldlikeSurvey[] ProvinceSurveys() =>
        [.. from kind in FieldlikeSurvey.Kinds from family in Provinces from seed in Seeds select new FieldlikeSurvey(family, kind, seed)];
}
