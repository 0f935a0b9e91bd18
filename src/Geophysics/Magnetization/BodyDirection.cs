using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>The direction in which an inversion found a body to be magnetized. Under a profile, that is within the section.</summary>
/// <param name="Direction">The direction.</param>
/// <param name="Uncertainty">The angle in degrees within which the true one should lie.</param>
/// <param name="Vector">Its unit vector, with a coordinate for each axis of the mesh.</param>
public sealed record BodyDirection(Direction Direction, double Uncertainty, double[] Vector)
{
    /// <summary>That at a cell of a problem as it was inverted; null unless the directions were free.</summary>
    public static BodyDirection? At(ProblemDefinition problem, int cell) =>
        problem.Operator is DirectedOperator g && g.Bearings[g.RegionOf[cell]] is (double[] vector, double deviation)
            ? new(g.Basis.DirectionOf(vector), Math.Min(180, 3 * deviation), Bearing.Mix(g.Basis.Axes, vector))
            : null;
}
