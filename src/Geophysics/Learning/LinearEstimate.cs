using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The posterior mean C Gᵀ (G C Gᵀ + E)⁻¹ d under a fixed prior C and fixed errors E, with a free level.</summary>
internal sealed class LinearEstimate
{
    /// <summary>A level of this variance is as good as free.</summary>
    private const double FreeLevel = 100;

    private readonly DenseFloats responses;
    private readonly MarkovPrior prior;
    private readonly DenseCholesky covariance;

    /// <summary>The variance over the survey that the prior gives the data.</summary>
    private readonly double signal;

    /// <param name="responses">Gᵀ.</param>
    /// <param name="prior">C.</param>
    /// <param name="errors">The entries of E, as shares of the variance that the prior gives the data.</param>
    /// <param name="room">A matrix like Gᵀ, which is overwritten.</param>
    public LinearEstimate(DenseFloats responses, MarkovPrior prior, Func<int, int, double> errors, DenseFloats room)
    {
        this.responses = responses;
        this.prior = prior;
        prior.ApplyTransposedRoot(responses, room);
        RowMatrix kernel = room.Gram();

        int count = kernel.Rows;
        double diagonal = Enumerable.Range(0, count).Sum(i => kernel[i][i]);
        double all = (2 * kernel.Entries.Sum()) - diagonal;
        signal = (diagonal - (all / count)) / count;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                kernel[i][j] = (kernel[i][j] / signal) + errors(i, j) + FreeLevel;
            }
        }

        covariance = new DenseCholesky(kernel);
    }

    /// <summary>The models of several sets of data, as the columns of a matrix.</summary>
    public DenseFloats Of(double[][] sets)
    {
        var duals = new DenseFloats(responses.Columns, sets.Length);
        foreach ((int set, double[] data) in sets.Index())
        {
            double level = data.Average();
            foreach ((int datum, double dual) in covariance.Solve(Array.ConvertAll(data, value => value - level)).Index())
            {
                duals[datum][set] = (float)(dual / signal);
            }
        }

        DenseFloats models = responses.Times(duals);
        prior.Apply(models);
        return models;
    }
}
