using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>What a network makes of some data, for each column of its lattice's core in each layer.</summary>
internal sealed class Answer
{
    public Answer(UNet network, SurveyLayout layout, double[] data, CancellationToken cancellation)
    {
        var view = new SurveyView(layout, cancellation);
        (DenseFloats shown, double scale) = view.Show([view.Means.Of(data)]).Single();
        DenseFloats planes = network.Answer(shown);

        (Lattice, Scale, Height) = (view.Lattice, scale, view.Height);
        (int layers, int columns) = (view.Shape.Layers, view.Shape.CoreColumns);
        (Mean, Variance) = (new double[layers * columns], new double[layers * columns]);
        for (int column = 0; column < columns; column++)
        {
            // The network was not asked about cells that reach above the ground. They take the spread of the rock under them.
            int top = Lattice.AirLayers[view.Shape.CellOf(column)];
            for (int layer = 0; layer < layers; layer++)
            {
                Mean[(layer * columns) + column] = layer < top ? 0 : scale * planes[layer][column];
                Variance[(layer * columns) + column] = scale * scale * Math.Exp(2 * planes[layers + Math.Max(layer, top)][column]);
            }

            Remanence += planes[2 * layers][column] / columns;
        }
    }

    public SurveyLattice Lattice { get; }

    /// <summary>The size of a first estimate of the model.</summary>
    public double Scale { get; }

    /// <summary>The sensors' usual height over the ground.</summary>
    public double Height { get; }

    public double[] Mean { get; }

    public double[] Variance { get; }

    /// <summary>The logarithm of the odds that the magnetization is turned from the field.</summary>
    public double Remanence { get; }

    /// <summary>The depth of the first layer whose contrasts are half as strong as those of any.</summary>
    public double DepthOfSources()
    {
        int columns = Lattice.Shape.CoreColumns;
        double[] strengths = [.. Mean.Chunk(columns).Select(layer => Vectors.Norm(layer))];
        int first = Math.Max(0, Array.FindIndex(strengths, strength => strength >= strengths.Max() / 2));
        return Math.Max(0, Enumerable.Range(0, columns).Average(column => Lattice.DepthOf(Lattice.Shape.CellOf(column, first))));
    }
}
