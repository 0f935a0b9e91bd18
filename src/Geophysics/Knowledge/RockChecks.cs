using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Names the values in a model that no rock has, or for which the forward problem does not hold.</summary>
internal static class RockChecks
{
    /// <summary>In g/cc: massive ore against any host rock, a void in any, and ice or water in any.</summary>
    private const double Densest = 6, Void = -3, Water = -2;

    /// <summary>In SI: massive magnetite, and that at which a sphere's own field takes a tenth off its magnetization.</summary>
    private const double Magnetite = 15, Demagnetizing = 1.0 / 3;

    public static void Check(Quantity quantity, ModelPrior prior, double[] model)
    {
        (double least, double greatest) = (model.Min(), model.Max());
        if (quantity.Unit == Quantities.Density.Unit)
        {
            CheckDensity(least, greatest, isBoundedBelow: double.IsFinite(prior.Lower.Min()));
        }
        else if (quantity.Name == Quantities.Susceptibility.Name || quantity == Quantities.EffectiveSusceptibility)
        {
            CheckSusceptibility(greatest > -least ? greatest : least, isInduced: quantity != Quantities.EffectiveSusceptibility);
        }
    }

    private static void CheckDensity(double least, double greatest, bool isBoundedBelow)
    {
        if (greatest > Densest || least <= Void)
        {
            TooLarge(greatest > Densest ? greatest : least, "g/cc, which rock does not");
        }
        else if (least < Water && !isBoundedBelow)
        {
            TooLarge(least, "g/cc, which only a void does");
        }
    }

    private static void TooLarge(double contrast, string remark) => Finding.Raise(
        "contrast-too-large", Invariant($"The model reaches a contrast of {contrast:G3} {remark}. ")
        + "Check the units of the data and the distances, and give bounds.");

    private static void CheckSusceptibility(double extreme, bool isInduced)
    {
        if (Math.Abs(extreme) > Magnetite)
        {
            TooLarge(extreme, "SI, which not even magnetite does");
        }
        else if (isInduced && extreme > Demagnetizing)
        {
            Finding.Raise("demagnetization", Invariant($"The model reaches {extreme:G3} SI. Such rock weakens and turns the field within ")
                + "itself, which is not modelled. So its true susceptibility is higher, and its dip may differ.");
        }
    }
}
