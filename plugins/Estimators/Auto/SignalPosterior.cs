using Chi2Plugins.Numerics;

namespace Chi2Plugins.Estimators;

/// <summary>How much of the energy at each node is signal, averaged over a family of priors by their evidence.</summary>
/// <remarks>
/// A prior says that sᵢ has variance σ²(1 + (γᵢ/a)^2ν): signal falls below noise at γ = a. Marginal likelihood takes ν = 1, under
/// which the model's coefficients never decay. Here ν is larger, as the discrete Picard condition demands, so a stray large sᵢ at
/// a small γᵢ counts as noise. Nodes are gathered on a lattice in log γ, which makes the cost independent of their number.
/// </remarks>
internal sealed class SignalPosterior
{
    private const double Spacing = 0.125;

    /// <summary>How far, in lattice steps, a may lie beyond the nodes. Below them it also goes as far as the range of α.</summary>
    private const int Margin = 24;

    /// <summary>The log of the odds that there is no signal at all, against any single other prior.</summary>
    private const double NoSignalOdds = 7.7;

    private static readonly double[] Decays = [1.5, 2, 3];
    private readonly double[] gamma, energy, counts, expectedNoiseShare;

    /// <param name="spectrum">The nodes.</param>
    /// <param name="leastSigma">The least noise to consider, where its level is unknown.</param>
    public SignalPosterior(Spectrum spectrum, double leastSigma)
    {
        double top = spectrum.Gamma[0];
        int size = (int)(Math.Log(top / spectrum.Gamma[^1]) / Spacing) + 2;
        gamma = [.. Enumerable.Range(0, size).Select(k => top * Math.Exp(-Spacing * k))];
        (energy, counts, expectedNoiseShare) = (new double[size], new double[size], new double[size]);
        for (int i = 0; i < spectrum.Gamma.Length; i++)
        {
            double place = Math.Log(top / spectrum.Gamma[i]) / Spacing;
            Spread(energy, place, spectrum.Energy[i]);
            Spread(counts, place, spectrum.Multiplicity[i]);
        }

        double freedom = spectrum.DegreesOfFreedom;
        int below = Math.Max(Margin, (int)(Math.Log(spectrum.Gamma[^1] / spectrum.MinAlpha) / Spacing));
        LogLikelihood = double.NegativeInfinity;
        List<(double LogWeight, double Variance, ReadOnlyMemory<double> NoiseShare)> priors = [];
        foreach ((double odds, ReadOnlyMemory<double> noiseShare, ReadOnlyMemory<double> logs) in Priors(size, below))
        {
            double quadratic = spectrum.Remainder + Vectors.Dot(energy, noiseShare.Span);
            double variance = spectrum.IsSigmaKnown ? 1 : Math.Max(quadratic / freedom, leastSigma * leastSigma);
            double logLikelihood = -((quadratic / variance) + (freedom * Math.Log(variance)) - Vectors.Dot(counts, logs.Span)) / 2;
            LogLikelihood = Math.Max(LogLikelihood, logLikelihood);
            priors.Add((odds + logLikelihood, variance, noiseShare));
        }

        double best = priors.Max(prior => prior.LogWeight), sum = priors.Sum(prior => Math.Exp(prior.LogWeight - best));
        priors.RemoveAll(prior => prior.LogWeight <= best - 30);
        foreach ((double logWeight, double variance, ReadOnlyMemory<double> noiseShare) in priors)
        {
            double weight = Math.Exp(logWeight - best) / sum;
            Sigma += weight * Math.Sqrt(variance);
            Vectors.AddScaled(expectedNoiseShare, weight, noiseShare.Span);
        }
    }

    /// <summary>The expected standard deviation of the noise.</summary>
    public double Sigma { get; }

    /// <summary>That of the prior which explains the data best, without the constant of the normal distribution.</summary>
    public double LogLikelihood { get; }

    /// <summary>Whether even the first node is more signal than noise.</summary>
    public bool HasSignal => expectedNoiseShare[0] < 0.5;

    /// <summary>‖L(m(α) − m̄)‖² for the expected model m̄.</summary>
    public double Distance(double alpha)
    {
        double sum = 0;
        for (int k = 0; k < gamma.Length; k++)
        {
            double gamma2 = gamma[k] * gamma[k], gap = (alpha * alpha / (gamma2 + (alpha * alpha))) - expectedNoiseShare[k];
            sum += gap * gap * energy[k] / gamma2;
        }

        return sum;
    }

    /// <summary>Each prior's odds, and on the lattice the share of the variance that is noise and its logarithm.</summary>
    private static IEnumerable<(double Odds, ReadOnlyMemory<double> NoiseShare, ReadOnlyMemory<double> Logs)> Priors(int size, int below)
    {
        yield return (NoSignalOdds, Enumerable.Repeat(1.0, size).ToArray(), new double[size]);
        foreach (double decay in Decays)
        {
            // Moving a by one lattice step shifts the same curve along.
            double[] curve = new double[size + below + size + Margin], logs = new double[curve.Length];
            for (int k = 0; k < curve.Length; k++)
            {
                curve[k] = 1 / (1 + Math.Exp(2 * decay * Spacing * (size + below - k)));
                logs[k] = Math.Log(curve[k]);
            }

            for (int shift = 0; shift + size <= curve.Length; shift++)
            {
                yield return (0, curve.AsMemory(shift, size), logs.AsMemory(shift, size));
            }
        }
    }

    private static void Spread(double[] lattice, double place, double amount)
    {
        int below = (int)place;
        lattice[below] += amount * (below + 1 - place);
        lattice[below + 1] += amount * (place - below);
    }
}
