using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Chi2Plugins.Engine;

/// <summary>
/// The <c>Noise</c> section: Gaussian noise for synthetic data, with σᵢ = Relative · |dᵢ| + OfNorm · ‖d‖ + OfMax · max |d|.
/// </summary>
internal sealed class NoiseOptions
{
    private const double DefaultOfMax = 0.01;

    [Description("The share of each datum in its σ: the paper's η₁.")]
    [Range(0, 1e3)]
    public double Relative { get; set; }

    [Description("The share of the data's norm in every σ: the paper's η₂.")]
    [Range(0, 1e3)]
    public double OfNorm { get; set; }

    [Description("The share of the largest datum in every σ: the paper's η. With no share given, the problem's own σ holds, or else 0.01.")]
    [Range(0, 1e3)]
    public double OfMax { get; set; }

    [Description("The seed of the series of draws.")]
    public int Seed { get; set; } = 1;

    [Description("Which draw of the series to add.")]
    [Range(0, int.MaxValue)]
    public int Draw { get; set; }

    [Description("Keep σ from the solver, as with field data that come without errors.")]
    public bool HideSigma { get; set; }

    public bool IsGiven => Relative + OfNorm + OfMax > 0;

    /// <summary>The problem with one draw of noise added, if its data are synthetic.</summary>
    public ProblemDefinition AddTo(ProblemDefinition problem, int draw)
    {
        if (problem.Synthetic is not { FullData: double[] full } survey)
        {
            return problem;
        }

        double[] standard = new double[full.Length];
        Normal.Samples(new Xoshiro256StarStar(unchecked((Seed * 1_000_003) + draw), threadSafe: false), standard, 0, 1);
        double greatest = Math.Max(full.Max(), -full.Min());
        double floor = (OfNorm * Vectors.Norm(full)) + ((IsGiven ? OfMax : DefaultOfMax) * greatest);
        double[] data = [.. problem.Data], sigma = new double[data.Length];
        for (int i = 0; i < data.Length; i++)
        {
            sigma[i] = (IsGiven ? null : problem.Sigma?[i]) ?? ((Relative * Math.Abs(data[i])) + floor);
            data[i] += sigma[i] * standard[survey.Kept?[i] ?? i];
        }

        return sigma.Min() > 0
            ? problem with { Data = data, Sigma = HideSigma ? null : sigma, Covariance = null, Synthetic = null }
            : throw new InputException(
                "Noise: a datum is zero and would get σ = 0. Check that the true model is not zero, or add Noise:OfMax.");
    }
}
