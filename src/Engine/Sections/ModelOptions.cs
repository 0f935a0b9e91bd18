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
        + "Unset, auto for a survey under a stabilizer that reweights.")]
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

    /// <summary>What these options and the problem itself say of the model.</summary>
    public Prior PriorFor(ProblemDefinition problem, IStabilizer stabilizer)
    {
        Mesh mesh = problem.Mesh;
        (double Lower, double Upper)? usual = problem.Contrast is double contrast
            ? (Reference + Math.Min(0, contrast), Reference + Math.Max(0, contrast))
            : problem.DefaultBounds;
        Box asked = !HasBounds && usual is (double least, double most)
            ? new Box(Values(null, least, mesh), Values(null, most, mesh))
            : GivenBounds(mesh);

        // The problem's own limits prevail.
        var limits = Box.Create(mesh.Count, problem.Lower, problem.Upper);
        double[] lower = limits.Clip(asked.Lower), upper = limits.Clip(asked.Upper);
        foreach ((int cell, double value) in FixedFile is null ? [] : KnownCells.Read(FixedFile, mesh))
        {
            lower[cell] = upper[cell] = value;
        }

        return new Prior(stabilizer)
        {
            CellWeights = problem.CellWeights,
            Contrast = problem.Contrast,
            Lower = lower,
            Upper = upper,
            Reference = Values(ReferenceFile, Reference, mesh),
            Expected = ExpectedFile is null ? null : ModelFile.Read(ExpectedFile, mesh),
            PrefersOneSign = HasBounds || usual is not null ? false : Sign is null ? null : Sign == SignRule.Auto,
        };
    }

    private bool HasBounds => (Lower ?? Upper) is not null || (LowerFile ?? UpperFile) is not null;

    private static double[] Values(FileInfo? file, double value, Mesh mesh) =>
        file is null ? [.. Enumerable.Repeat(value, mesh.Count)] : ModelFile.Read(file, mesh);

    private Box GivenBounds(Mesh mesh)
    {
        double[] lower = Values(LowerFile, Lower ?? double.NegativeInfinity, mesh);
        double[] upper = Values(UpperFile, Upper ?? double.PositiveInfinity, mesh);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            if (lower[cell] > upper[cell])
            {
                throw new InputException(Invariant(
                    $"{(LowerFile ?? UpperFile)?.Name}: the bounds of cell {cell} are swapped ({lower[cell]} to {upper[cell]}). ")
                    + "Put the lower one first.");
            }
        }

        return new Box(lower, upper);
    }
}

internal enum SignRule
{
    Any,
    Auto,
}
