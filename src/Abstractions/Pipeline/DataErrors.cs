namespace Chi2Plugins;

/// <summary>What is known of a data set's errors. With nothing, an estimator may infer the level of the noise.</summary>
public sealed record DataErrors
{
    /// <summary>The standard deviation of each datum, as it was stated.</summary>
    public double[]? Sigma { get; init; }

    /// <summary>The full covariance, in its place.</summary>
    public double[,]? Covariance { get; init; }

    /// <summary>What the errors may hold besides white noise. The solver heeds them only once they are <see cref="Found"/>.</summary>
    public IReadOnlyList<ErrorTerm> Terms { get; init; } = [];

    /// <summary>The errors that a stage has found.</summary>
    public ErrorModel? Found { get; init; }

    /// <summary>How far <see cref="Sigma"/> is believed.</summary>
    public SigmaTrust Trust { get; init; }

    /// <summary><see cref="Sigma"/>, unless it has been set aside.</summary>
    public double[]? StatedSigma => Trust == SigmaTrust.Relative ? null : Sigma;

    /// <summary>Whether the errors are those that came with the data.</summary>
    public bool AreStated => StatedSigma is not null || Covariance is not null;

    /// <summary>Whether they are stated or have been found.</summary>
    public bool AreKnown => AreStated || Found is not null;
}

/// <summary>How far stated errors are believed.</summary>
public enum SigmaTrust
{
    /// <summary>They are taken at their word.</summary>
    Exact,

    /// <summary>A stage may raise them if they prove far too small, as is needed where other data sets would be drowned.</summary>
    Checked,

    /// <summary>They give only the errors of the data relative to each other.</summary>
    Relative,
}
