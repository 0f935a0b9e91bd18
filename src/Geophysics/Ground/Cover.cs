namespace Chi2Plugins.Geophysics;

/// <summary>How much ground lies over some cells.</summary>
public static class Cover
{
    /// <summary>The least depth of their tops, in metres: under a survey's own ground, or else under the top of their column.</summary>
    /// <param name="problem">A problem on a section or a volume, with the vertical axis last.</param>
    /// <param name="cells">At least one of its cells.</param>
    public static double Over(ProblemDefinition problem, IEnumerable<int> cells)
    {
        (Mesh mesh, int vertical) = (problem.Mesh, problem.Mesh.Axes.Count - 1);
        int upwards = Math.Sign(mesh.Axes[vertical].Edges[1] - mesh.Axes[vertical].Edges[0]);
        double Top(int cell) => mesh.Centre(cell, vertical) + (mesh.Width(cell, vertical) / 2);
        double Ground(int cell) => problem.DomainKnowledge switch
        {
            SurveyKnowledge { Site: { } site } => site.GroundAt(mesh.Centre(cell, 0), mesh.Centre(cell, 1)),
            SurveyKnowledge { Line: { } line } => line.ElevationAt(mesh.Centre(cell, 0)),
            _ => mesh.Neighbour(cell, vertical, upwards) is >= 0 and int above ? Ground(above) : Top(cell),
        };

        HashSet<int> all = [.. cells];
        return Math.Max(0, all.Where(cell => !all.Contains(mesh.Neighbour(cell, vertical, upwards))).Min(cell => Ground(cell) - Top(cell)));
    }
}
