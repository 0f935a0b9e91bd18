using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Report</c> section: where a 3D model is cut.</summary>
internal sealed class ReportOptions
{
    [Description("The easting of the section that runs north, in metres. Unset, that of the strongest body.")]
    [Range(-1e12, 1e12)]
    public double? Easting { get; set; }

    [Description("The northing of the section that runs east, in metres. Unset, that of the strongest body.")]
    [Range(-1e12, 1e12)]
    public double? Northing { get; set; }

    [Description("The elevations of up to six level slices, in metres. Unset, they span the strongest body.")]
    public double[]? Elevations { get; set; }

    /// <summary>Refuses a place that the mesh does not hold, before the work is done.</summary>
    public void Check(Mesh mesh)
    {
        (string Key, int Axis, double? Place)[] places =
            [(nameof(Easting), 0, Easting), (nameof(Northing), 1, Northing),
                .. (Elevations ?? []).Select(z => (nameof(Elevations), 2, (double?)z))];
        foreach ((string key, int axis, double? place) in places.Where(each => each.Place is not null))
        {
            if (mesh.Axes.Count != 3)
            {
                UsedKeys.RaiseUnused($"Report:{key}", ": only a 3D model is cut.");
            }
            else if (mesh.Axes[axis].Locate(place!.Value) < 0)
            {
                double[] ends = [mesh.Axes[axis].Edges[0], mesh.Axes[axis].Edges[^1]];
                throw new InputException(FormattableString.Invariant(
                    $"Report:{key}: {place} lies outside the mesh. Give metres from {ends.Min():F0} to {ends.Max():F0}."));
            }
        }

        if (Elevations?.Length > 6)
        {
            throw new InputException("Report:Elevations has more than six slices. Give fewer.");
        }
    }
}
