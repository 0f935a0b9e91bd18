namespace Chi2Plugins.Numerics;

/// <summary>Probes of ±1, whose covariance is the identity.</summary>
public static class RandomSigns
{
    /// <summary>So many independent signs.</summary>
    public static double[] NextSigns(this Random random, int count)
    {
        var signs = new double[count];
        for (int i = 0; i < count; i++)
        {
            signs[i] = (2.0 * random.Next(2)) - 1;
        }

        return signs;
    }
}
