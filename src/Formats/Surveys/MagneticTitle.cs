namespace Chi2Plugins.Formats;

/// <summary>What a magnetic title may say that the data are, other than the total field as it was measured.</summary>
internal enum MagneticProduct
{
    AtPole,
    AtEquator,
    Component,
    Derivative,
}

/// <summary>Reads that from a title.</summary>
internal static class MagneticTitle
{
    private static readonly (MagneticProduct Product, string[] Words)[] Marks =
    [
        (MagneticProduct.Derivative, ["gradient", "grad", "derivative", "vd", "vg", "hg", "hgm", "thd", "thdr", "dx", "dy", "dz"]),
        (MagneticProduct.Derivative, ["tilt", "tdr", "analytic", "as", "asig"]),
        (MagneticProduct.AtPole, ["rtp", "vrtp", "drtp", "pole"]),
        (MagneticProduct.AtEquator, ["rte", "equator"]),
        (MagneticProduct.Component, ["x", "y", "z", "bx", "by", "bz", "vertical", "horizontal", "north", "east", "down", "component"]),
    ];

    /// <summary>Null for the total field.</summary>
    public static MagneticProduct? ProductIn(Heading? title) =>
        Marks.Where(mark => title?.Words.Intersect(mark.Words).Any() == true).Select(mark => (MagneticProduct?)mark.Product)
            .FirstOrDefault();
}
