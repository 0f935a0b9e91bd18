using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Estimators;

/// <summary>Infers the level of the noise in data that came without errors, and says when the data cannot show it.</summary>
internal static class NoiseInference
{
    /// <summary>As a share of the data's RMS, what is left of exact data by arithmetic in double precision.</summary>
    private const double Rounding = 1e-12;

    /// <summary>How much less likely a view of the data may be, in log likelihood, and still stand: two standard deviations.</summary>
    private const double Tenable = 2;

    /// <summary>How many times the model's coefficients may grow from the first node to the last, if it is not made of noise.</summary>
    private const double MostGrowth = 10;

    /// <summary>σ, and the posterior that goes with it.</summary>
    /// <param name="spectrum">A spectrum of unweighted data.</param>
    /// <param name="floorShare">The least σ to infer, as a share of the data's RMS.</param>
    public static (double Sigma, SignalPosterior Posterior) Infer(Spectrum spectrum, double floorShare)
    {
        double rms = Math.Sqrt((spectrum.Remainder + spectrum.Energy.ToArray().Sum()) / spectrum.DegreesOfFreedom);

        // Directions that hold nothing at all are no sample of the noise: the data there follow from the others.
        bool isExact = spectrum.DegreesOfFreedom - NodeCount(spectrum) > 0.5 && Math.Sqrt(spectrum.Remainder) <= Rounding * rms;
        Spectrum sample = isExact ? spectrum.Filter(0) : spectrum;
        double floor = Math.Max(rms * (!isExact && IsPlainRegression(spectrum) ? Rounding : floorShare), 1e-150);
        var posterior = new SignalPosterior(sample, floor);
        bool isAtFloor = posterior.Sigma < 1.05 * floor;
        if (!isAtFloor && MayBeNoiseFree(sample, posterior.LogLikelihood))
        {
            // More equations than unknowns, all of them met, leave no room for noise.
            floor = isExact ? floor / 1000 : floor;
            Finding.Raise("unknown-noise", Invariant(
                $"Noise cannot be told from signal in these data, so they were fitted closely, as if σ were {floor:G3}. ")
                + "Any noise in them is now in the model. If you know the errors, give them with --sigma.");
            return (floor, posterior);
        }

        if (isAtFloor)
        {
            Finding.Raise("noise-floor", Invariant(
                $"The data came without errors and show hardly any noise, so the inferred σ = {posterior.Sigma:G3} is only a floor."));
        }
        else if (!posterior.HasSignal)
        {
            Finding.Raise("no-signal", Invariant(
                $"Nothing in the data stands out from noise, so they were taken for noise with an inferred σ = {posterior.Sigma:G3}, ")
                + "and the model is nearly empty. If you know the errors, give them with --sigma.");
        }

        return (posterior.Sigma, posterior);
    }

    private static double NodeCount(Spectrum spectrum) => spectrum.Multiplicity.ToArray().Sum();

    /// <summary>Whether the data far outnumber the cells and leave a residual that looks white, which then measures the noise.</summary>
    private static bool IsPlainRegression(Spectrum spectrum)
    {
        if (spectrum.IsTruncated || 1.5 * NodeCount(spectrum) > spectrum.DegreesOfFreedom)
        {
            return false;
        }

        // The error of a coarse mesh is smooth, and is no noise.
        double[] residual = spectrum.Residual(spectrum.MinAlpha);
        return Vectors.Dot(residual.AsSpan(1), residual) < 0.5 * Vectors.Dot(residual, residual)
            && spectrum.Gamma[0] < 1e5 * spectrum.Gamma[^1];
    }

    /// <summary>
    /// Noise shows as a level under which the energy does not fall. So it is not shown if a signal alone, with sᵢ² about τγᵢ^2ν,
    /// explains the data as well as the best mixture does. The exact solution's coefficients then go as γᵢ^(ν − 1), and cannot blow up.
    /// </summary>
    private static bool MayBeNoiseFree(Spectrum spectrum, double bestLogLikelihood)
    {
        double count = NodeCount(spectrum), span = Math.Log(spectrum.Gamma[0] / spectrum.Gamma[^1]);
        if (spectrum.DegreesOfFreedom - count > 0.5 || spectrum.IsTruncated)
        {
            return false;
        }

        for (double decay = Math.Max(0, 1 - (Math.Log(MostGrowth) / span)); decay <= 3; decay += 0.05)
        {
            double scaled = 0, logs = 0;
            for (int i = 0; i < spectrum.Gamma.Length; i++)
            {
                double log = 2 * decay * Math.Log(spectrum.Gamma[i] / spectrum.Gamma[0]);
                scaled += spectrum.Energy[i] * Math.Exp(-log);
                logs += spectrum.Multiplicity[i] * log;
            }

            if (-(count + (count * Math.Log(scaled / count)) + logs) / 2 > bestLogLikelihood - Tenable)
            {
                return true;
            }
        }

        return false;
    }
}
