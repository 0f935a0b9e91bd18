namespace Chi2Plugins.Numerics;

/// <summary>Substitution with a lower triangle L.</summary>
internal static class Triangular
{
    /// <summary>Overwrites b with (L + shift · I)⁻¹b.</summary>
    public static void SolveLower(this RowMatrix lower, Span<double> b, double shift = 0)
    {
        for (int i = 0; i < lower.Rows; i++)
        {
            b[i] = (b[i] - Vectors.Dot(lower[i][..i], b)) / (lower[i][i] + shift);
        }
    }

    /// <summary>Overwrites b with (L + shift · I)⁻ᵀb. It may be cut short after its last entry that is not zero.</summary>
    public static void SolveUpper(this RowMatrix lower, Span<double> b, double shift = 0)
    {
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] /= lower[i][i] + shift;
            Vectors.AddScaled(b[..i], -b[i], lower[i]);
        }
    }
}
