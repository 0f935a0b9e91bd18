using System.Collections.Concurrent;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Solver;

/// <summary>Puts one subproblem to the estimator, with the range and the guard that hold for every rule.</summary>
internal sealed class Estimation(Problem request, Subproblem subproblem, Iterate iterate)
{
    /// <summary>How far below an α a quadrature rule is made accurate, so that a rule can see that α is an optimum.</summary>
    public const double Headroom = 1.4;

    /// <summary>As multiples of the least α at which a quadrature rule is accurate: near that edge, and on it.</summary>
    private const double NearEdge = 1.2, OnEdge = 1.01;

    /// <summary>How much further a rule is taken when the estimate lies on its edge, and so may be far lower.</summary>
    private const double Leap = 2.5;

    private readonly Method method = request.Method;

    /// <summary>The error of a linearization passes for noise, so a nonlinear problem infers σ in each step and keeps the last.</summary>
    public static bool InfersAnew(Problem request) => request is { Forward.Nonlinear: not null, Errors.AreKnown: false };

    public static void Raise(IEnumerable<Finding> findings)
    {
        foreach (Finding finding in findings)
        {
            Finding.Raise(finding.Code, finding.Message);
        }
    }

    public static Finding Inferred(double sigma) =>
        new("inferred-sigma", Invariant($"The data came without errors, so a noise level of σ = {sigma:G3} was inferred from them."));

    public AlphaChoice Choose() => TryChoose() ?? throw Subproblem.SaysNothing();

    /// <summary>Null when α has no effect. Where the estimator infers σ, the choice is made again with that as known.</summary>
    public AlphaChoice? TryChoose()
    {
        bool infersAnew = InfersAnew(request);
        AlphaChoice? choice = ChooseWith(infersAnew ? null : iterate.Sigma);
        if (choice?.Estimate.InferredSigma is double inferred && ChooseWith(inferred) is AlphaChoice second)
        {
            choice = second with { Findings = [.. choice.Findings, .. second.Findings] };
        }

        // Only the last of the σ that are inferred anew counts, and the conclusion raises its findings.
        if (choice is not null && !infersAnew)
        {
            Raise(choice.Findings);
        }

        return choice;
    }

    /// <summary>An estimator that has doubts about the σ it inferred says so in its own words.</summary>
    private static Finding[] FindingsOf(Estimate estimate, IReadOnlyCollection<Finding> raised) =>
        estimate.InferredSigma is double sigma && raised.Count == 0 ? [Inferred(sigma)] : [.. raised];

    /// <summary>Whether a fit leaves far less than the noise that was inferred. A quadrature rule then ends above the noise.</summary>
    private static bool IsUndercut(Estimate estimate, Spectrum spectrum)
    {
        double edge = spectrum.AccurateFrom;
        return estimate.InferredSigma is double sigma && edge > 0 && 4 * spectrum.Misfit(edge) < sigma * sigma * spectrum.Trace(edge);
    }

    /// <summary>A quadrature rule grows until all that the choice rests on lies well within its accurate range.</summary>
    private AlphaChoice? ChooseWith(double? sigma)
    {
        double scale = sigma ?? 1;
        double? given = GivenAlpha(scale);
        while (SpectrumWith(sigma) is Spectrum spectrum)
        {
            (Estimate estimate, IReadOnlyCollection<Finding> findings) = given is double alpha
                ? (Fixed(alpha, spectrum), [])
                : Ask(spectrum);
            double needed = findings.Count == 0 && IsUndercut(estimate, spectrum) ? 0 : estimate.Alpha;
            if (ExtendsTo(needed, spectrum, scale))
            {
                continue;
            }

            if (given is null)
            {
                estimate = estimate with { Alpha = subproblem.Nearest(estimate.Alpha, scale) };
            }

            if (FloorUnder(estimate, spectrum, scale) is double floor)
            {
                if (spectrum.AccurateFrom > 0 && ExtendsTo(Guard.LeastRisk(spectrum), spectrum, scale))
                {
                    continue;
                }

                estimate = Guarded(estimate, floor, spectrum);
            }

            return new AlphaChoice(subproblem, spectrum, estimate, sigma) { Findings = FindingsOf(estimate, findings) };
        }

        return null;
    }

    /// <summary>The α that the user fixed, either as it is or by the number of a solver's solution.</summary>
    private double? GivenAlpha(double scale)
    {
        if (method.Options.Step is not int step)
        {
            return method.AlphaOptions.Alpha;
        }

        if (subproblem is not SolverPath path)
        {
            throw new InputException("This solver has no numbered solutions to take a Step from. Fix α, or choose a solver that has them.");
        }

        return path.DampingOf(step) / scale;
    }

    private bool ExtendsTo(double alpha, Spectrum spectrum, double scale)
    {
        double edge = spectrum.AccurateFrom;
        double wanted = alpha < OnEdge * edge ? edge / Leap : alpha / Headroom;
        return alpha < NearEdge * edge && subproblem.ExtendTo(scale * wanted);
    }

    /// <summary>The guard's floor, if the estimate lies under it.</summary>
    private double? FloorUnder(Estimate estimate, Spectrum spectrum, double scale)
    {
        if (!method.AlphaOptions.Guard || !method.ChoosesAlpha || estimate.InferredSigma is not null)
        {
            return null;
        }

        // A mean that was learned from the data is part of the model that they show.
        double[] centre = subproblem.Problem.Centre;
        double[] offset = request.Prior.Followed is not null ? centre : Vectors.Difference(centre, iterate.Reference);
        double[] ModelAt(double alpha) => Vectors.Sum(offset, 1, subproblem.Solve(alpha * scale));
        return Guard.Floor(spectrum, ModelAt, estimate.Alpha, method.Estimator!.IsCautious);
    }

    /// <summary>The rule may have a second, sounder optimum above the floor.</summary>
    private Estimate Guarded(Estimate estimate, double floor, Spectrum spectrum)
    {
        Spectrum allowed = spectrum with { MinAlpha = floor, MaxAlpha = Math.Max(floor, spectrum.MaxAlpha) };
        return estimate with { Alpha = Math.Max(Ask(allowed).Estimate.Alpha, floor), Status = EstimateStatus.Guarded };
    }

    private Spectrum? SpectrumWith(double? sigma)
    {
        double[]? expected = request.Prior.Expected is double[] model ? Vectors.Difference(model, subproblem.Problem.Centre) : null;
        if (subproblem.Spectrum(sigma ?? 1, expected) is not Spectrum spectrum)
        {
            return null;
        }

        spectrum = spectrum with
        {
            IsSigmaKnown = sigma is not null,
            IsReweighted = request.Prior.Reweights && iterate.Contrast.Size > 0,
            HasCorrelatedTerm = request.HasCorrelatedTerm,
            LeastMisfitSoFar = iterate.History.Select(step => step.MisfitPerDatum).DefaultIfEmpty().Min(),
            Neighbours = request.Data.Neighbours,
        };
        return spectrum.IsSampled ? spectrum : AlphaRange.Set(spectrum, method.AlphaOptions.Margin);
    }

    private static Estimate Fixed(double alpha, Spectrum spectrum) =>
        new(alpha, EstimateStatus.Fixed, new EstimatorCurve("Misfit χ²", spectrum.Misfit));

    /// <summary>The estimator's answer, and the findings that it raised. These count only if the answer is taken.</summary>
    private (Estimate Estimate, IReadOnlyCollection<Finding> Findings) Ask(Spectrum spectrum)
    {
        var findings = new ConcurrentQueue<Finding>();
        Estimate? estimate = null;
        try
        {
            using IDisposable listening = Finding.Listen(findings.Enqueue);
            estimate = method.Estimator?.Choose(spectrum) ?? throw new InvalidOperationException("The estimator gave no estimate.");
        }
        finally
        {
            // What an estimator found before it failed may explain the failure.
            if (estimate is null)
            {
                Raise(findings);
            }
        }

        if (estimate is not { Alpha: > 0 and < double.PositiveInfinity, InferredSigma: null or (> 0 and < double.PositiveInfinity) })
        {
            throw new ArithmeticException(
                Invariant($"The estimator gave α = {estimate.Alpha}. Both α and any inferred σ must be finite and positive."));
        }

        return (estimate with { InferredSigma = spectrum.IsSigmaKnown ? null : estimate.InferredSigma }, findings);
    }
}
