namespace Chi2Plugins.Solver;

/// <summary>A term θK of a covariance.</summary>
/// <param name="Kernel">Gives K from its length.</param>
/// <param name="Weight">θ.</param>
/// <param name="Length">The length, for a kernel that has one.</param>
public sealed record VarianceComponent(Func<double, CovarianceKernel> Kernel, Unknown Weight, Unknown Length)
{
    /// <summary>A term whose kernel has no length.</summary>
    public VarianceComponent(CovarianceKernel kernel, Unknown weight)
        : this(_ => kernel, weight, Unknown.Fixed(1))
    {
    }
}

/// <summary>A positive number that is sought within a range.</summary>
/// <param name="Value">What it is taken to be so far.</param>
/// <param name="Least">The least that it may be.</param>
/// <param name="Greatest">The greatest.</param>
public sealed record Unknown(double Value, double Least, double Greatest)
{
    internal bool IsFixed => Least == Greatest;

    /// <summary>A number that is known.</summary>
    public static Unknown Fixed(double value) => new(value, value, value);

    internal Unknown Times(double factor) => this with { Value = Math.Clamp(Value * factor, Least, Greatest) };
}
