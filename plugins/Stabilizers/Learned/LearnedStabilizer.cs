using System.Runtime.CompilerServices;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Stabilizers;

/// <summary>Penalizes ∫ u² + ℓ²|∇u|², where u is the model's departure from a learned mean, in learned standard deviations.</summary>
/// <remarks>A stabilizer sees no data, so it is <see cref="PriorStage"/> that learns them.</remarks>
[Stabilizer("learned", "Any geology under a gravity or magnetic map: a prior that was learned from simulated surveys.")]
internal sealed class LearnedStabilizer : IStabilizer
{
    public bool Reweights => false;

    public CellPrior? Prior { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Penalty NextPenalty(StabilizerContext context)
    {
        CellPrior prior = Prior ?? throw new InputException(
            "The stabilizer 'learned' serves a map of gravity, or of magnetics with a fixed direction of magnetization, that has its model "
            + "to itself. It must stand alone, with the stage 'prior' in the pipeline. Choose another stabilizer.");

        Mesh mesh = context.Mesh;
        double[] deviation = prior.Deviation;
        double greatest = deviation.Max();
        var penalty = new Penalty(mesh.Count);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double size = greatest * Math.Sqrt(mesh.RelativeVolume(cell));
            penalty.Add(cell, size / deviation[cell]);
            for (int axis = 0; axis < mesh.Axes.Count; axis++)
            {
                if (mesh.Neighbour(cell, axis) is >= 0 and int next)
                {
                    double width = mesh.Width(cell, axis), distance = (width + mesh.Width(next, axis)) / 2;
                    double weight = size * prior.Resolution / Math.Sqrt(width * distance);
                    penalty.Add([cell, next], [-weight / deviation[cell], weight / deviation[next]]);
                }
            }
        }

        return penalty;
    }
}
