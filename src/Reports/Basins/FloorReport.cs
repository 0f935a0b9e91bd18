using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Reports;

/// <summary>A basin, and how sure its floor is.</summary>
/// <param name="Basin">The columns, the ground and the wells.</param>
/// <param name="Thinnest">The least thickness of each column within the band of uncertainty.</param>
/// <param name="Thickest">The greatest.</param>
/// <param name="DepthIfWeaker">The greatest depth for a contrast 20% weaker; null if no floor then fits.</param>
/// <param name="DepthIfStronger">That for one 20% stronger.</param>
internal sealed record FloorReport(Basin Basin, double[] Thinnest, double[] Thickest, double? DepthIfWeaker, double? DepthIfStronger);
