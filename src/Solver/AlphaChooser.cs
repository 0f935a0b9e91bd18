namespace Chi2Plugins.Solver;

/// <summary>Puts a spectrum to the estimator, with the range and the guard that hold for every rule.</summary>
internal sealed class AlphaChooser(IEstimator? estimator, AlphaOptions options)
{
    /// <summary>The most that log α may move in a step.</summary>
    private double stride = double.PositiveInfinity;

    /// <summary>Widens the range of α by the margin, though never down into singular values that are rounding error.</summary>
    public Spectrum WithRange(Spectrum spectrum)
    {
        double margin = Math.Pow(10, options.Margin);
        double least = Math.Max(spectrum.Reach, spectrum.Gamma[^1] / (spectrum.IsTruncated ? 1 : margin));
        return spectrum with { MinAlpha = least, MaxAlpha = Math.Max(least, spectrum.Gamma[0] * margin) };
    }

    /// <param name="spectrum">The step's spectrum.</param>
    /// <param name="modelAt">The model, less the reference, at an α.</param>
    /// <param name="deepen">Gives a spectrum that holds down to an α, or null if there is none better.</param>
    public (Estimate Estimate, Spectrum Spectrum) Choose(Spectrum spectrum, Func<double, double[]> modelAt, Func<double, Spectrum?> deepen)
    {
        // A quadrature rule grows until all that the choice rests on lies well within its reach.
        bool Deepens(double alpha)
        {
            double reach = spectrum.Reach;
            Spectrum? deeper = alpha < 1.2 * reach ? deepen(alpha < 1.01 * reach ? reach / 2.5 : alpha / 1.4) : null;
            spectrum = deeper ?? spectrum;
            return deeper is not null;
        }

        while (true)
        {
            Estimate estimate = options.Alpha is double alpha
                ? new(alpha, EstimateStatus.Fixed, new("Misfit χ²", spectrum.Misfit))
                : Ask(spectrum);
            if (Deepens(estimate.Alpha))
            {
                continue;
            }

            bool isGuarded = options.Guard && options.Alpha is null && estimate.InferredSigma is null;
            if (!isGuarded || Guard.Floor(spectrum, modelAt, estimate.Alpha) is not double floor)
            {
                return (estimate, spectrum);
            }

            if (spectrum.Reach == 0 || !Deepens(Guard.LeastRisk(spectrum)))
            {
                return (Raise(estimate, spectrum, floor), spectrum);
            }
        }
    }

    /// <summary>
    /// α decides which bounds hold, and they decide α, which can go round in circles. So each swing back halves the stride.
    /// </summary>
    public Estimate Steady(Estimate estimate, List<SolverStep> history)
    {
        if (history is not [_, _, .., SolverStep before, SolverStep last])
        {
            return estimate;
        }

        double move = Math.Log(estimate.Alpha / last.Alpha), earlier = Math.Log(last.Alpha / before.Alpha);
        stride = move * earlier < 0 && Math.Abs(move) > 0.05 ? Math.Min(stride, Math.Abs(move)) / 2 : stride;
        return Math.Abs(move) <= stride ? estimate : estimate with { Alpha = last.Alpha * Math.Exp(Math.CopySign(stride, move)) };
    }

    private Estimate Raise(Estimate estimate, Spectrum spectrum, double floor)
    {
        // The rule may have a second, sounder optimum above the floor.
        double allowed = Ask(spectrum with { MinAlpha = floor, MaxAlpha = Math.Max(floor, spectrum.MaxAlpha) }).Alpha;
        return estimate with { Alpha = Math.Max(allowed, floor), Status = EstimateStatus.Guarded };
    }

    private Estimate Ask(Spectrum spectrum)
    {
        Estimate estimate = estimator?.Choose(spectrum) ?? throw new InvalidOperationException("The estimator gave no estimate.");
        return estimate is { Alpha: > 0 and < double.PositiveInfinity, InferredSigma: null or (> 0 and < double.PositiveInfinity) }
            ? estimate with { InferredSigma = spectrum.IsSigmaKnown ? null : estimate.InferredSigma }
            : throw new ArithmeticException(FormattableString.Invariant(
                $"The estimator gave α = {estimate.Alpha}. Both α and any inferred σ must be finite and positive."));
    }
}
