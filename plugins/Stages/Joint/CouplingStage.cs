using Chi2Plugins.Numerics;

namespace Chi2Plugins.Stages;

/// <summary>Structural coupling: finds each property alone, and then lets it take up the edges of the others.</summary>
[Stage("coupling", "Lets the properties of a joint inversion share their edges.")]
internal sealed class CouplingStage : IJointStage
{
    public IReadOnlyList<Fit> Run(IReadOnlyList<Problem> properties, Func<Problem, Fit> next)
    {
        Fit[] alone = [.. properties.Select(property => next(property with { Purpose = "this property alone" }))];
        double[][] shapes = Array.ConvertAll(alone, Shape);
        Fit Coupled(Fit fit, int k)
        {
            Problem settled = fit.Settled;
            var shared = new SharedEdges(settled.Prior.Stabilizer, shapes[k], [.. shapes[..k], .. shapes[(k + 1)..]]);
            return next(settled with
            {
                Prior = settled.Prior with { Stabilizer = shared },
                Course = new() { Resumes = fit },
                Purpose = "with the edges of the others",
            });
        }

        return [.. alone.Select(Coupled)];
    }

    /// <summary>A model over its greatest departure from the reference. One that shows only noise has no edges to offer.</summary>
    private static double[] Shape(Fit fit)
    {
        double size = fit.Departure.Max(Math.Abs);
        return Vectors.Scaled(fit.Departure, size > 0 && fit.HasSignal ? 1 / size : 0);
    }
}
