namespace Chi2Plugins.Geophysics;

/// <summary>A well or an outcrop.</summary>
/// <param name="X">Its distance along the profile, or its easting.</param>
/// <param name="Y">Its northing; zero along a profile.</param>
/// <param name="Column">The column that holds it.</param>
/// <param name="Depth">How far it went below that column's ground.</param>
/// <param name="Reached">Whether it met bedrock there. If not, the floor lies deeper.</param>
internal sealed record Well(double X, double Y, int Column, double Depth, bool Reached)
{
    /// <summary>The bounds on each column's thickness. Wells that share a column fix it at their mean.</summary>
    public static (double[] Lower, double[] Upper) Bounds(Basin basin)
    {
        double[] lower = new double[basin.Mesh.Count], upper = [.. lower.Select(_ => basin.GreatestDepth)];
        foreach (IGrouping<int, Well> wells in basin.Wells.GroupBy(well => well.Column))
        {
            double[] met = [.. wells.Where(well => well.Reached).Select(well => well.Depth)];
            double least = wells.Where(well => !well.Reached).Select(well => well.Depth).DefaultIfEmpty().Max();
            lower[wells.Key] = Math.Min(basin.GreatestDepth, Math.Max(least, met.DefaultIfEmpty().Average()));
            upper[wells.Key] = met.Length > 0 ? lower[wells.Key] : upper[wells.Key];
        }

        return (lower, upper);
    }
}
