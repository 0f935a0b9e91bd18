using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>The rock under one survey.</summary>
/// <param name="Model">Its contrasts, as far as they are along the field.</param>
/// <param name="Fills">Whether geology fills the survey, or else a few bodies lie in an even host.</param>
internal sealed record Scene(float[] Model, bool Fills)
{
    /// <summary>Each way across the field, the part of the magnetization that remanence has turned there; none if all is induced.</summary>
    public float[][] Across { get; private init; } = [];

    /// <summary>Whether its magnetization is turned or reversed.</summary>
    public bool IsRemanent { get; private init; }

    public static Scene Under(RandomSurvey survey, Random random)
    {
        if (survey.Field is null || random.Chance(0.78))
        {
            bool fills = random.Chance(survey.View.Shape.IsSection ? 0.6 : 0.5), isLow = random.Chance(survey.Field is null ? 0.35 : 0.04);
            float[] model = Scaled(Rock(survey, fills, random), (isLow ? -1 : 1) * Contrast(survey, random));
            return new Scene(model, fills) { IsRemanent = survey.Field is not null && isLow && !fills };
        }

        // Mostly bodies are turned. Some lie among other rock, which is induced.
        double contrast = Contrast(survey, random);
        float[] turned = Scaled(Rock(survey, fills: random.Chance(0.08), random), contrast);
        float[] others = random.Chance(0.7)
            ? new float[turned.Length]
            : Scaled(Rock(survey, random.Chance(0.5), random), contrast * random.LogUniform(0.1, 1));
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(random.Uniform(30, 180)));
        (double first, double second) =
            survey.Across.Length == 1 ? (random.Chance(0.5) ? 1 : -1, 0) : Math.SinCos(random.Uniform(0, Math.Tau));
        return new Scene([.. others.Zip(turned, (own, other) => own + (float)(cosine * other))], Fills: false)
        {
            Across = [.. new[] { first, second }.Take(survey.Across.Length).Select(share => Scaled(turned, sine * share))],
            IsRemanent = true,
        };
    }

    /// <summary>Densities lie within narrower limits than susceptibilities.</summary>
    private static double Contrast(RandomSurvey survey, Random random) =>
        survey.View.UsualContrast * Math.Pow(survey.Field is null ? 4 : 10, random.Uniform(-1, 1));

    private static float[] Scaled(float[] model, double factor) => Array.ConvertAll(model, value => (float)(factor * value));

    /// <summary>A section has the cells for finer geology than a map has.</summary>
    private static float[] Rock(RandomSurvey survey, bool fills, Random random)
    {
        SurveyLattice lattice = survey.View.Lattice;
        while (true)
        {
            double unit = lattice.Shape.IsSection
                ? random.LogUniform(fills ? 0.3 : 0.5, 1.4)
                : random.Chance(0.85) ? 1 : random.Uniform(0.6, 1.3);
            var geology = new Geology(lattice, random, unit);
            float[] model = fills ? geology.Province() : geology.Bodies();
            if (Varies(model, lattice))
            {
                return model;
            }
        }
    }

    /// <summary>Whether there is a lateral contrast within about a quarter of the survey's width from the top.</summary>
    private static bool Varies(float[] model, SurveyLattice lattice)
    {
        bool VariesIn(int layer)
        {
            IEnumerable<int> cells = Enumerable.Range(0, lattice.Shape.CoreColumns).Select(column => lattice.Shape.CellOf(column, layer));
            float[] values = [.. cells.Where(lattice.IsRock).Select(cell => model[cell])];
            return values is [_, ..] && values.Max() - values.Min() > 0.3;
        }

        Axis down = lattice.Mesh.Axes[2];
        double floor = Math.Min(down.Edges[0], 0) - (0.26 * lattice.Width);
        return Enumerable.Range(0, down.Count).TakeWhile(layer => down.Centre(layer) > floor).Any(VariesIn);
    }
}
