using System.Collections.Concurrent;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Puts one subproblem to the estimator, with the range and the guard that hold for every rule.</summary>
internal sealed class Estimation(InversionRequest request, Subproblem subproblem, Iterate iterate)
{
    /// <summary>How far below an α a quadrature rule is made accurate, so that a rule can see that α is an optimum.</summary>
    public const double Headroom = 1.4;

    private readonly AlphaOptions options = request.AlphaOptions;

    public AlphaChoice Choose() => TryChoose() ?? throw Subproblem.SaysNothing();

    /// <summary>Null when α has no effect. Where the estimator infers σ, the choice is made again with that as known.</summary>
    public AlphaChoice? TryChoose()
    {
        bool infersAnew = InfersAnew(request);
        AlphaChoice? first = ChooseWith(infersAnew ? null : iterate.Sigma);
        AlphaChoice? choice = first?.Estimate.InferredSigma is double inferred && ChooseWith(inferred) is AlphaChoice second
            ? second with { Findings = [.. first.Findings, .. second.Findings] }
            : first;
        Raise(infersAnew ? [] : choice?.Findings ?? []);
        return choice;
    }

    /// <summary>The error of a linearization passes for noise, so a nonlinear problem infers σ in each step and keeps the last.</summary>
    public static bool InfersAnew(InversionRequest request) => request is { Nonlinear: not null, HasErrors: false };

    public static void Raise(IEnumerable<Finding> findings)
    {
        foreach (Finding finding in findings)
        {
            Finding.Raise(finding.Code, finding.Message);
        }
    }

    public static Finding Inferred(double sigma) => new(
        "inferred-sigma", Invariant($"The data came without errors, so a noise level of σ = {sigma:G3} was inferred from them. ")
        + "If you know the errors, give them with --sigma.");

    /// <summary>An estimator that has doubts about the σ it inferred says so in its own words.</summary>
    private static Finding[] FindingsOf(Estimate estimate, IReadOnlyCollection<Finding> raised) =>
        estimate.InferredSigma is double sigma && raised.Count == 0 ? [Inferred(sigma)] : [.. raised];

    /// <summary>Whether a fit leaves far less than the noise that was inferred. A quadrature rule then ends above the noise.</summary>
    private static bool IsUndercut(Estimate estimate, Spectrum spectrum) => estimate.InferredSigma is double sigma
        && spectrum.AccurateFrom is > 0 and double alpha && 4 * spectrum.Misfit(alpha) < sigma * sigma * spectrum.Trace(alpha);

    private AlphaChoice? ChooseWith(double? sigma)
    {
        double scale = sigma ?? 1;
        double[] offset = Vectors.Difference(subproblem.Problem.Centre, iterate.Reference);
        double[] ModelAt(double alpha) => Vectors.Sum(offset, 1, subproblem.Solve(alpha * scale));

        // A quadrature rule grows until all that the choice rests on lies well within its accurate range.
        bool ExtendsTo(double alpha, Spectrum spectrum) => alpha < 1.2 * spectrum.AccurateFrom
            && subproblem.ExtendTo(scale * (alpha < 1.01 * spectrum.AccurateFrom ? spectrum.AccurateFrom / 2.5 : alpha / Headroom));

        while (SpectrumWith(sigma) is Spectrum spectrum)
        {
            (Estimate estimate, IReadOnlyCollection<Finding> findings) = Ask(spectrum);
            if (ExtendsTo(findings.Count == 0 && IsUndercut(estimate, spectrum) ? 0 : estimate.Alpha, spectrum))
            {
                continue;
            }

            bool isGuarded = options.Guard && options.Alpha is null && estimate.InferredSigma is null;
            if (isGuarded && Guard.Floor(spectrum, ModelAt, estimate.Alpha, request.Estimator!.IsCautious) is double floor)
            {
                if (spectrum.AccurateFrom > 0 && ExtendsTo(Guard.LeastRisk(spectrum), spectrum))
                {
                    continue;
                }

                // The rule may have a second, sounder optimum above the floor.
                double allowed = Ask(spectrum with { MinAlpha = floor, MaxAlpha = Math.Max(floor, spectrum.MaxAlpha) }).Estimate.Alpha;
                estimate = estimate with { Alpha = Math.Max(allowed, floor), Status = EstimateStatus.Guarded };
            }

            return new AlphaChoice(subproblem, spectrum, estimate, sigma) { Findings = FindingsOf(estimate, findings) };
        }

        return null;
    }

    private Spectrum? SpectrumWith(double? sigma)
    {
        double[]? expected = request.Expected is null ? null : Vectors.Difference(request.Expected, subproblem.Problem.Centre);
        if (subproblem.Spectrum(sigma ?? 1, expected) is not Spectrum spectrum)
        {
            return null;
        }

        bool isReweighted = request.Reweights && iterate.Contrast.Size > 0;
        spectrum = spectrum with
        {
            IsSigmaKnown = sigma is not null,
            IsReweighted = isReweighted,
            HasCorrelatedTerm = request.Terms.Any(sized => sized.Term.Places is not null),
            LeastMisfitSoFar = iterate.History.Select(step => step.MisfitPerDatum).DefaultIfEmpty().Min(),
            Neighbours = request.Neighbours,
        };
        return spectrum.IsAbsolute ? spectrum : AlphaRange.Set(spectrum, options.Margin);
    }

    /// <summary>The estimator's answer, and the findings that it raised. These count only if the answer is taken.</summary>
    private (Estimate Estimate, IReadOnlyCollection<Finding> Findings) Ask(Spectrum spectrum)
    {
        if (options.Alpha is double alpha)
        {
            return (new Estimate(alpha, EstimateStatus.Fixed, new EstimatorCurve("Misfit χ²", spectrum.Misfit)), []);
        }

        var findings = new ConcurrentQueue<Finding>();
        Estimate? estimate = null;
        try
        {
            using IDisposable listening = Finding.Listen(findings.Enqueue);
            estimate = request.Estimator?.Choose(spectrum) ?? throw new InvalidOperationException("The estimator gave no estimate.");
        }
        finally
        {
            // What an estimator found before it failed may explain the failure.
            Raise(estimate is null ? findings : []);
        }

        return estimate is { Alpha: > 0 and < double.PositiveInfinity, InferredSigma: null or (> 0 and < double.PositiveInfinity) }
            ? (estimate with { InferredSigma = spectrum.IsSigmaKnown ? null : estimate.InferredSigma }, findings)
            : throw new ArithmeticException(Invariant(
                $"The estimator gave α = {estimate.Alpha}. Both α and any inferred σ must be finite and positive."));
    }
}
