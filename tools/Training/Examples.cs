using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;
using static Chi2Plugins.Geophysics.SurveyLattice;

namespace Chi2Plugins.Training;

/// <summary>Examples to learn from. Each is a stack of planes over the lattice's core.</summary>
/// <remarks>
/// They are what the network is shown, the true model in the same scale, how much each cell counts, and whether geology fills the survey.
/// </remarks>
internal static class Examples
{
    public const int Planes = SurveyView.Planes + (2 * Layers) + 1;

    private const int Batch = 32;

    /// <summary>Draws a survey, and then the geology and the errors of each example under it.</summary>
    public static IEnumerable<Half[]> Under(Random random, int count)
    {
        var survey = new RandomSurvey(random);
        float[] importance = Importance(survey.View);
        return Enumerable.Range(0, count).Chunk(Batch).SelectMany(batch => Draw(survey, importance, random, batch.Length));
    }

    private static IEnumerable<Half[]> Draw(RandomSurvey survey, float[] importance, Random random, int count)
    {
        SurveyView view = survey.View;
        bool[] fills = [.. Enumerable.Range(0, count).Select(_ => random.Chance(0.5))];
        float[][] truths = Array.ConvertAll(fills, each => Model(survey, each, random));
        var models = new DenseFloats(view.Lattice.Mesh.Count, count);
        for (int cell = 0; cell < models.Rows; cell++)
        {
            Span<float> row = models[cell];
            for (int k = 0; k < count; k++)
            {
                row[k] = truths[k][cell];
            }
        }

        DenseFloats responses = view.Responses.TransposedTimes(models);
        double[] Data(int k)
        {
            double[] clean = [.. Enumerable.Range(0, responses.Rows).Select(datum => (double)responses[datum][k])];
            double[] noisy = survey.Spoil(clean, mostRegional: fills[k] ? 0.25 : 0.9);
            if (random.Chance(0.02))
            {
                // Some surveys find nothing.
                Array.Clear(truths[k]);
                return Vectors.Difference(noisy, clean);
            }

            return noisy;
        }

        return view.Show([.. Enumerable.Range(0, count).Select(Data)])
            .Select((shown, k) => Stacked(shown.Planes, Anomalous(view.Lattice, truths[k], shown.Scale), importance, fills[k]));
    }

    /// <summary>Densities lie within narrower limits than susceptibilities, and are more often low.</summary>
    private static float[] Model(RandomSurvey survey, bool fills, Random random)
    {
        float[] model;
        do
        {
            var geology = new Geology(survey.View.Lattice, random);
            model = fills ? geology.Province() : geology.Bodies();
        }
        while (!Varies(model, survey.View.Lattice));

        double spread = survey.IsMagnetic ? 10 : 4, sign = random.Chance(survey.IsMagnetic ? 0.04 : 0.35) ? -1 : 1;
        float contrast = (float)(sign * survey.View.UsualContrast * random.LogUniform(1 / spread, spread));
        return Array.ConvertAll(model, value => contrast * value);
    }

    /// <summary>Whether there is a lateral contrast in the upper three quarters of the core's layers.</summary>
    private static bool Varies(float[] model, SurveyLattice lattice) => Enumerable.Range(0, 3 * Layers / 4).Any(layer =>
    {
        float[] values =
            [.. Enumerable.Range(0, CoreColumns).Select(at => CellOf(at, layer)).Where(lattice.IsRock).Select(cell => model[cell])];
        return values is [_, ..] && values.Max() - values.Min() > 0.3;
    });

    /// <summary>The core of a model over a scale. No survey sees a level layer, so the host rock of each whole one is given zero.</summary>
    private static float[] Anomalous(SurveyLattice lattice, float[] model, double scale)
    {
        var core = new float[Layers * CoreColumns];
        int firstWhole = lattice.AirLayers.Max();
        for (int layer = 0; layer < Layers; layer++)
        {
            // A sample of the columns is enough to find the host.
            IEnumerable<double> sample = Enumerable.Range(0, CoreColumns / 7).Select(k => (double)model[CellOf(7 * k, layer)]);
            double host = layer >= firstWhole ? OrderStatistics.Median(sample) : 0;
            for (int column = 0; column < CoreColumns; column++)
            {
                core[(layer * CoreColumns) + column] = (float)((model[CellOf(column, layer)] - host) / scale);
            }
        }

        return core;
    }

    /// <summary>A cell of rock counts by its volume. It counts less beside the survey, and deeper than a third of its width.</summary>
    private static float[] Importance(SurveyView view)
    {
        SurveyLattice lattice = view.Lattice;
        double south = view.Means.Places.Y.Min() - 1, north = view.Means.Places.Y.Max() + 1;
        float Of(int cell)
        {
            bool isSeen =
                lattice.DepthOf(cell) < Side / 3.0 && lattice.Mesh.Centre(cell, 1) > south && lattice.Mesh.Centre(cell, 1) < north;
            return lattice.IsRock(cell) ? (float)lattice.Mesh.Width(cell, 2) * (isSeen ? 1 : 0.15f) : 0;
        }

        return [.. Enumerable.Range(0, Layers * CoreColumns).Select(at => Of(CellOf(at % CoreColumns, at / CoreColumns)))];
    }

    private static Half[] Stacked(DenseFloats shown, float[] truth, float[] importance, bool fills)
    {
        var example = new Half[Planes * CoreColumns];
        int next = 0;
        void Append(ReadOnlySpan<float> values)
        {
            foreach (float value in values)
            {
                example[next++] = (Half)value;
            }
        }

        for (int plane = 0; plane < shown.Rows; plane++)
        {
            Append(shown[plane]);
        }

        Append(truth);
        Append(importance);
        example.AsSpan(next).Fill(fills ? Half.One : Half.Zero);
        return example;
    }
}
