using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins.Formats;
using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>The <c>Model</c> section: what is known of the model before the data.</summary>
internal sealed class ModelOptions
{
    [Description("The least value of any cell.")]
    [Range(double.NegativeInfinity, double.MaxValue)]
    public double? Lower { get; set; }

    [Description("The greatest value of any cell.")]
    [Range(double.MinValue, double.PositiveInfinity)]
    public double? Upper { get; set; }

    [Description("For a model without bounds. auto: keep it to one side of the reference if the data allow. any: leave it free. "
        + "Unset, auto with the default stabilizer for surveys, and otherwise any.")]
    public SignRule? Sign { get; set; }

    [Description("A model file with each cell's least value, in place of Lower.")]
    public FileInfo? LowerFile { get; set; }

    [Description("A model file with each cell's greatest value, in place of Upper.")]
    public FileInfo? UpperFile { get; set; }

    [Description("Cells whose value is known, as from boreholes: rows of x,z,value or x,top,bottom,value, with y too in 3D. Metres, z up.")]
    public FileInfo? FixedFile { get; set; }

    [Description("The reference model m₀, towards which the penalty pulls.")]
    public double Reference { get; set; }

    [Description("A model file with the reference model, in place of Reference.")]
    public FileInfo? ReferenceFile { get; set; }

    [Description("A model file with the expected model. The χ² principle is then non-central.")]
    public FileInfo? ExpectedFile { get; set; }

    public void Check()
    {
        if (Lower >= Upper)
        {
            throw new InputException(Invariant(
                $"The bounds are swapped or equal: Model:Lower is {Lower} and Model:Upper is {Upper}. ")
                + "Give the lower one first: --bounds LOW HIGH.");
        }
    }

    /// <param name="request">The request so far, with the problem's own bounds.</param>
    /// <param name="usualBounds">What holds if no bound is given.</param>
    /// <param name="usualSign">What holds if <see cref="Sign"/> is unset.</param>
    public InversionRequest ApplyTo(InversionRequest request, (double Lower, double Upper)? usualBounds, SignRule usualSign)
    {
        Mesh mesh = request.Mesh;
        usualBounds = request.Contrast is double known ? (Reference + Math.Min(0, known), Reference + Math.Max(0, known)) : usualBounds;
        double[] Values(FileInfo? file, double value) =>
            file is null ? [.. Enumerable.Repeat(value, mesh.Count)] : ModelFile.Read(file, mesh);
        bool isGiven = (Lower ?? Upper) is not null || (LowerFile ?? UpperFile) is not null;
        (double least, double most) = (isGiven ? null : usualBounds)
            ?? (Lower ?? double.NegativeInfinity, Upper ?? double.PositiveInfinity);
        double[] lower = Values(LowerFile, least), upper = Values(UpperFile, most);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            if (lower[cell] > upper[cell])
            {
                throw new InputException(Invariant(
                    $"{(LowerFile ?? UpperFile)?.Name}: the bounds of cell {cell} are swapped ({lower[cell]} to {upper[cell]}). ")
                    + "Put the lower one first.");
            }
        }

        // The problem's own limits prevail.
        var limits = Box.Create(mesh.Count, request.Lower, request.Upper);
        (lower, upper) = (limits.Clip(lower), limits.Clip(upper));
        foreach ((int cell, double value) in FixedFile is null ? [] : KnownCells.Read(FixedFile, mesh))
        {
            lower[cell] = upper[cell] = value;
        }

        return request with
        {
            PrefersOneSign = (Sign ?? usualSign) == SignRule.Auto && !isGiven && usualBounds is null
                && limits.IsOpen && request.Nonlinear is null,
            Lower = lower,
            Upper = upper,
            Reference = Values(ReferenceFile, Reference),
            Expected = ExpectedFile is null ? null : ModelFile.Read(ExpectedFile, mesh),
        };
    }
}

internal enum SignRule
{
    Any,
    Auto,
}
