using Chi2Plugins.Numerics;

namespace Chi2Plugins.Interpreters;

/// <summary>What some neighbouring readings say of one more, if the field is a level plus a smooth random part.</summary>
/// <param name="Deviation">The reading less its prediction.</param>
/// <param name="Spread">The standard deviation to expect of that.</param>
/// <param name="LogLikelihood">How well the assumed field explains the neighbours themselves.</param>
internal readonly record struct Kriging(double Deviation, double Spread, double LogLikelihood)
{
    public double Score => Math.Abs(Deviation) / Spread;

    /// <summary>Ordinary kriging, with the covariance (1 + r²/ℓ²)^(−3/2) that random sources at one depth give to their field.</summary>
    /// <param name="places">The stations.</param>
    /// <param name="stations">The neighbours, and last the station to predict.</param>
    /// <param name="data">All readings.</param>
    /// <param name="sigma">Their errors.</param>
    /// <param name="size">The standard deviation of the smooth part.</param>
    /// <param name="reach">ℓ.</param>
    public static Kriging Of(NearestPoints places, int[] stations, double[] data, double[] sigma, double size, double reach)
    {
        // Cholesky's factor whitens the data and the level row by row. The last row is then the error of the prediction.
        int count = stations.Length, last = count - 1;
        Span<double> factor = stackalloc double[count * count], white = stackalloc double[count], level = stackalloc double[count];
        double logDeterminant = 0;
        for (int i = 0; i < count; i++)
        {
            Span<double> row = factor.Slice(i * count, count);
            double variance = (size * size * (1 + 1e-10)) + (sigma[stations[i]] * sigma[stations[i]]);
            (white[i], level[i]) = (data[stations[i]] - data[stations[0]], 1);
            for (int j = 0; j < i; j++)
            {
                double spread = 1 + (places.SquaredDistance(stations[i], stations[j]) / (reach * reach));
                double covariance = size * size / (spread * Math.Sqrt(spread));
                for (int k = 0; k < j; k++)
                {
                    covariance -= row[k] * factor[(j * count) + k];
                }

                row[j] = covariance / factor[(j * count) + j];
                (variance, white[i], level[i]) =
                    (variance - (row[j] * row[j]), white[i] - (row[j] * white[j]), level[i] - (row[j] * level[j]));
            }

            row[i] = Math.Sqrt(variance);
            (white[i], level[i]) = (white[i] / row[i], level[i] / row[i]);
            logDeterminant += i < last ? Math.Log(variance) : 0;
        }

        double precision = Vectors.Dot(level[..last], level[..last]), mean = Vectors.Dot(level[..last], white[..last]) / precision;
        double misfit = Vectors.Dot(white[..last], white[..last]) - (mean * mean * precision), root = factor[^1];
        return new Kriging(
            root * (white[last] - (mean * level[last])),
            root * Math.Sqrt(1 + (level[last] * level[last] / precision)),
            -(misfit + logDeterminant + Math.Log(precision)) / 2);
    }
}
