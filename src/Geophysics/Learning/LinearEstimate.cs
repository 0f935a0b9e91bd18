using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The posterior mean C Gᵀ (G C Gᵀ + E)⁻¹ d under a fixed prior C and fixed errors E. Each channel has a free level.</summary>
internal sealed class LinearEstimate
{
    /// <summary>A level of this variance is as good as free.</summary>
    private const double FreeLevel = 100;

    private readonly DenseFloats responses;
    private readonly MarkovPrior prior;
    private readonly int[][] channels;
    private readonly DenseCholesky covariance;

    /// <param name="responses">Gᵀ.</param>
    /// <param name="prior">C.</param>
    /// <param name="channels">The data of each channel.</param>
    /// <param name="errors">The entries of E within a channel, as shares of the variance that the prior gives its data.</param>
    public LinearEstimate(DenseFloats responses, MarkovPrior prior, int[][] channels, Func<int, int, double> errors)
    {
        this.responses = responses;
        this.prior = prior;
        this.channels = channels;
        RowMatrix kernel = prior.Between(responses);
        foreach (int[] channel in channels)
        {
            double signal = Variance(kernel, channel);
            foreach (int i in channel)
            {
                Span<double> row = kernel[i];
                for (int j = channel[0]; j <= i; j++)
                {
                    row[j] += signal * (errors(i, j) + FreeLevel);
                }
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
            double[] levelled = [.. channels.SelectMany(channel => Levelled(Array.ConvertAll(channel, datum => data[datum])))];
            foreach ((int datum, double dual) in covariance.Solve(levelled).Index())
            {
                duals[datum][set] = (float)dual;
            }
        }

        DenseFloats models = responses.Times(duals);
        prior.Apply(models);
        return models;
    }

    private static double[] Levelled(double[] values)
    {
        double level = values.Average();
        return Array.ConvertAll(values, value => value - level);
    }

    /// <summary>
    /// The variance over a channel's stations. It is at least a hundredth of that at each, or one that covers little would seem exact.
    /// </summary>
    private static double Variance(RowMatrix lowerTriangle, int[] channel)
    {
        double diagonal = 0, all = 0;
        foreach (int i in channel)
        {
            diagonal += lowerTriangle[i][i];
            foreach (double entry in lowerTriangle[i][channel[0]..i])
            {
                all += 2 * entry;
            }
        }

        return Math.Max(diagonal - ((diagonal + all) / channel.Length), diagonal / 100) / channel.Length;
    }
}
