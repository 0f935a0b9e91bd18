namespace Chi2Plugins.Training;

/// <summary>The distributions that the simulator draws from.</summary>
internal static class Draws
{
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Uniform(this Random random, double least, double most) => least + ((most - least) * random.NextDouble());

    public static double LogUniform(this Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    public static double Normal(this Random random, double deviation) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation);

    /// <summary>A random surface of variance 1, as a sum of plane waves.</summary>
    /// <param name="random">The source.</param>
    /// <param name="length">The distance over which it changes by about its own size.</param>
    /// <param name="count">The number of waves.</param>
    /// <param name="grain">How many times as slowly it changes along its strike.</param>
    public static Func<double, double, double> Surface(this Random random, double length, int count, double grain = 1)
    {
        (double sine, double cosine) = Math.SinCos(random.Uniform(0, Math.Tau));
        (double East, double North, double Phase) Wave(int _)
        {
            double across = random.Normal(1 / length), along = random.Normal(1 / (length * grain));
            return ((across * cosine) - (along * sine), (across * sine) + (along * cosine), random.Uniform(0, Math.Tau));
        }

        (double East, double North, double Phase)[] waves = [.. Enumerable.Range(0, count).Select(Wave)];
        return (x, y) =>
        {
            double sum = 0;
            foreach ((double east, double north, double phase) in waves)
            {
                sum += MathF.Sin((float)((east * x) + (north * y) + phase));
            }

            return sum * Math.Sqrt(2.0 / count);
        };
    }
}
