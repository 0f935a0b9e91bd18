using System.ComponentModel;

using System.Runtime.CompilerServices;

namespace Chi2Plugins;

/// <summary>Builds penalties on the jumps between neighbouring cells.</summary>
/// <remarks>Slopes are measured over the length of the mesh's finest cell, so that on an even mesh they are plain differences.</remarks>
public static class GradientPenalty
{
    /// <summary>Adds Σ volume · weight · reweight(slope²) · slope², over the faces of the cells.</summary>
    /// <param name="penalty">Receives the terms.</param>
    /// <param name="context">The step.</param>
    /// <param name="options">How slopes are measured.</param>
    /// <param name="weights">Each cell's squared weight, without its volume.</param>
    /// <param name="reweight">Gives a squared weight from the latest model's squared slope.</param>
    /// <param name="axisWeights">A further squared weight for the slopes along each axis; null for none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(
        Penalty penalty, StabilizerContext context, GradientOptions options, double[] weights, Func<double, double> reweight,
        double[]? axisWeights = null)
    {
        (Mesh mesh, double[] model, int axes) = (context.Mesh, context.Model, context.Mesh.Axes.Count);
        double unit = UnitOf(mesh);
        Span<(int Next, double Width, double Length, double Slope)> faces = stackalloc (int, double, double, double)[axes];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double steepness = 0, volume = mesh.RelativeVolume(cell);
            for (int axis = 0; axis < axes; axis++)
            {
                int next = mesh.Neighbour(cell, axis);
                double width = mesh.Width(cell, axis) / unit, length = next < 0 ? width : (width + (mesh.Width(next, axis) / unit)) / 2;
                faces[axis] = (next, width, length, next < 0 ? 0 : (model[next] - model[cell]) / length);
                steepness += faces[axis].Slope * faces[axis].Slope;
            }

            for (int axis = 0; axis < axes; axis++)
            {
                (int next, double width, double length, double slope) = faces[axis];
                double size = volume * (axisWeights?[axis] ?? 1);
                if (next >= 0)
                {
                    double share = size * length / width * Math.Sqrt(weights[cell] * weights[next]);
                    double weight = Math.Sqrt(share * reweight(options.Isotropic ? steepness : slope * slope)) / length;
                    penalty.Add([cell, next], [-weight, weight]);
                }

                int edges = options.OpenEdges ? 0 : (next < 0 ? 1 : 0) + (mesh.Neighbour(cell, axis, -1) < 0 ? 1 : 0);
                if (edges > 0)
                {
                    double drop = model[cell] / width;
                    penalty.Add(cell, Math.Sqrt(edges * size * weights[cell] * reweight(drop * drop)) / width);
                }
            }
        }
    }

    /// <summary>Σ volume · weight · |slope|, over the same faces.</summary>
    /// <param name="mesh">The cells.</param>
    /// <param name="options">How slopes are measured.</param>
    /// <param name="weights">Each cell's weight, without its volume.</param>
    public static AbsolutePenalty Absolute(Mesh mesh, GradientOptions options, double[] weights)
    {
        (var penalty, double unit) = (new AbsolutePenalty(mesh.Count), UnitOf(mesh));
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double edges = 0;
            for (int axis = 0, faces = 0; axis < mesh.Axes.Count; axis++)
            {
                (int next, double area) = (mesh.Neighbour(cell, axis), mesh.RelativeVolume(cell) * unit / mesh.Width(cell, axis));
                edges += area * ((next < 0 ? 1 : 0) + (mesh.Neighbour(cell, axis, -1) < 0 ? 1 : 0));
                if (next >= 0)
                {
                    double weight = area * Math.Sqrt(weights[cell] * weights[next]);
                    penalty.Add([cell, next], [-weight, weight], joinsLast: options.Isotropic && faces++ > 0);
                }
            }

            if (edges > 0 && !options.OpenEdges)
            {
                penalty.Add([cell], [edges * weights[cell]]);
            }
        }

        return penalty;
    }

    private static double UnitOf(Mesh mesh) => mesh.Axes.Max(axis => Enumerable.Range(0, axis.Count).Min(axis.Width));
}

/// <summary>The options of a stabilizer that uses <see cref="GradientPenalty"/>.</summary>
public class GradientOptions : FocusingOptions
{
    /// <summary>Whether the length of the gradient is measured, and not each of its components.</summary>
    [Description("Measure the length of the gradient, which rounds corners off, and not each of its components.")]
    public bool Isotropic { get; set; }

    /// <summary>Whether a body may end at the edge of the mesh at no cost.</summary>
    [Description("Let a body end at the edge of the mesh for free. By default that costs as any other face does, "
        + "so that no body is drawn there.")]
    public bool OpenEdges { get; set; }
}
