using Chi2Plugins.Geophysics;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Training;

/// <summary>Examples to learn from. Each is a stack of planes over the lattice's core.</summary>
/// <remarks>
/// They are what the network is shown, the true model in the same scale, how much each cell counts, whether geology fills the survey, and
/// whether it is remanent.
/// </remarks>
internal static class Examples
{
    private const int Batch = 32;

    public static int PlanesOf(LatticeShape shape) => (4 * shape.Layers) + SurveyView.Descriptions + 2;

    /// <summary>Draws a survey, and then the geology and the errors of each example under it.</summary>
    public static IEnumerable<Half[]> Under(LatticeShape shape, Random random, int count)
    {
        var survey = new RandomSurvey(shape, random);
        float[] importance = Importance(survey.View);
        return Enumerable.Range(0, count).Chunk(Batch).SelectMany(batch => Draw(survey, importance, random, batch.Length));
    }

    private static IEnumerable<Half[]> Draw(RandomSurvey survey, float[] importance, Random random, int count)
    {
        SurveyView view = survey.View;
        Scene[] scenes = [.. Enumerable.Range(0, count).Select(_ => Scene.Under(survey, random))];
        DenseFloats[] fields =
        [
            Fields(view.Responses, [.. scenes.Select(scene => scene.Model)]),
            .. survey.Across.Select((responses, way) =>
                Fields(responses, [.. scenes.Select(scene => scene.Across.ElementAtOrDefault(way))])),
        ];
        double[] Data(int k)
        {
            double[] clean = [.. Enumerable.Range(0, view.Means.Count).Select(datum => fields.Sum(field => (double)field[datum][k]))];
            double[] noisy = survey.Spoil(clean, mostRegional: scenes[k].Fills ? 0.25 : 0.9);
            if (random.Chance(0.02))
            {
                // Some surveys find nothing.
                scenes[k] = new Scene(new float[view.Lattice.Mesh.Count], Fills: false);
                return Vectors.Difference(noisy, clean);
            }

            return noisy;
        }

        return view.Show([.. Enumerable.Range(0, count).Select(Data)]).Select((shown, k) => Stacked(view, shown, scenes[k], importance));
    }

    /// <summary>The data of some models, as the columns of a matrix. A model that is missing has none.</summary>
    private static DenseFloats Fields(DenseFloats responses, float[]?[] models)
    {
        var columns = new DenseFloats(responses.Rows, models.Length);
        for (int cell = 0; cell < columns.Rows; cell++)
        {
            Span<float> row = columns[cell];
            for (int k = 0; k < models.Length; k++)
            {
                row[k] = models[k]?[cell] ?? 0;
            }
        }

        return responses.TransposedTimes(columns);
    }

    /// <summary>
    /// The core of a model over a scale. No survey sees a level layer, so where geology fills it the commonest rock of each has zero.
    /// </summary>
    private static float[] Anomalous(SurveyLattice lattice, Scene scene, double scale)
    {
        LatticeShape shape = lattice.Shape;
        int[] cells = [.. Enumerable.Range(0, shape.CoreColumns).Select(column => shape.CellOf(column))];
        var core = new float[shape.Layers * cells.Length];
        int firstWhole = scene.Fills ? lattice.AirLayers.Max() : shape.Layers;
        for (int layer = 0; layer < shape.Layers; layer++)
        {
            // A sample of the columns is enough to find the host.
            int above = layer * shape.WholeColumns, step = shape.IsSection ? 3 : 7;
            IEnumerable<double> sample = Enumerable.Range(0, cells.Length / step).Select(k => (double)scene.Model[above + cells[step * k]]);
            double host = layer >= firstWhole ? OrderStatistics.Median(sample) : 0;
            for (int column = 0; column < cells.Length; column++)
            {
                core[(layer * cells.Length) + column] = (float)((scene.Model[above + cells[column]] - host) / scale);
            }
        }

        return core;
    }

    /// <summary>A cell of rock counts by its volume. It counts less beside the survey, and deeper than a third of its width.</summary>
    private static float[] Importance(SurveyView view)
    {
        (SurveyLattice lattice, LatticeShape shape) = (view.Lattice, view.Shape);
        double south = view.Means.Places.Y.Min() - 1, north = view.Means.Places.Y.Max() + 1;
        float Of(int cell)
        {
            double northing = lattice.Mesh.Centre(cell, 1), thickness = lattice.Mesh.Width(cell, 2);
            bool isSeen = lattice.DepthOf(cell) < lattice.Width / 3 && northing > south && northing < north;
            return lattice.IsRock(cell) ? (float)thickness * shape.Layers / LatticeShape.Map.Layers * (isSeen ? 1 : 0.15f) : 0;
        }

        return [.. from layer in Enumerable.Range(0, shape.Layers)
                   from column in Enumerable.Range(0, shape.CoreColumns)
                   select Of(shape.CellOf(column, layer))];
    }

    /// <summary>No cell counts under a turned magnetization, since the planes are for another.</summary>
    private static Half[] Stacked(SurveyView view, (DenseFloats Planes, double Scale) shown, Scene scene, float[] importance)
    {
        int columns = view.Shape.CoreColumns, next = 0;
        var example = new Half[PlanesOf(view.Shape) * columns];
        void Append(ReadOnlySpan<float> values)
        {
            foreach (float value in values)
            {
                example[next++] = (Half)value;
            }
        }

        for (int plane = 0; plane < shown.Planes.Rows; plane++)
        {
            Append(shown.Planes[plane]);
        }

        Append(Anomalous(view.Lattice, scene, shown.Scale));
        Append(scene.Across is [] ? importance : new float[importance.Length]);
        example.AsSpan(next, columns).Fill(scene.Fills ? Half.One : Half.Zero);
        example.AsSpan(next + columns).Fill(scene.IsRemanent ? Half.One : Half.Zero);
        return example;
    }
}
