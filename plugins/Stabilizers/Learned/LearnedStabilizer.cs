using System.Runtime.CompilerServices;

namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes ∫ u² + ℓ²|∇u|², where u is the model's departure from a learned mean, in learned standard deviations.</summary>
/// <remarks>A stabilizer sees no data, so it is <see cref="PriorStage"/> that learns them.</remarks>
[Stabilizer("learned", "The default for surveys: a prior that was learned from simulated geology.")]
internal sealed class LearnedStabilizer : IStabilizer
{
    /// <summary>ℓ, in widths of the narrowest column.</summary>
    private const double Reach = 1.3;

    public bool Reweights => false;

    public bool TakesBelief => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Penalty NextPenalty(StabilizerContext context)
    {
        Mesh mesh = context.Mesh;
        double length = Reach * Enumerable.Range(0, mesh.Axes[0].Count).Min(mesh.Axes[0].Width);
        double[] sizes = [.. Enumerable.Range(0, mesh.Count).Select(cell => Math.Sqrt(mesh.RelativeVolume(cell)))];
        double[] weights = context.CellWeights;
        var penalty = new Penalty(mesh.Count);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            penalty.Add(cell, weights[cell]);
            for (int axis = 0; axis < mesh.Axes.Count; axis++)
            {
                if (mesh.Neighbour(cell, axis) is >= 0 and int next)
                {
                    double width = mesh.Width(cell, axis), distance = (width + mesh.Width(next, axis)) / 2;
                    double slope = length / Math.Sqrt(width * distance);
                    penalty.Add([cell, next], [-slope * weights[cell], slope * weights[next] * sizes[cell] / sizes[next]]);
                }
            }
        }

        return penalty;
    }
}
