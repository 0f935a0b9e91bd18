namespace Chi2Plugins;

/// <summary>An operator with a few parameters of its own, which the solver finds with the model. Each has a scale of about 1.</summary>
public interface ITunableOperator : ILinearOperator
{
    /// <summary>The derivative of a model's data along each parameter.</summary>
    Slope[] Slopes(double[] model);

    /// <summary>The operator after a step along each of <see cref="Slopes"/>.</summary>
    /// <param name="steps">The steps.</param>
    /// <param name="staysFree">Whether the slopes are to be fitted again, so that slight steps may be left out.</param>
    ITunableOperator Tuned(double[] steps, bool staysFree);
}

/// <summary>How a model's data depend on a parameter of the operator.</summary>
/// <param name="Data">The data of the cells that it affects.</param>
/// <param name="Change">Their derivative.</param>
public sealed record Slope(double[] Data, double[] Change);

/// <summary>The least-squares fit of some slopes to a residual.</summary>
/// <param name="Steps">How far to go along each.</param>
/// <param name="Variances">What is uncertain of each step.</param>
/// <param name="Gain">How much they take off χ².</param>
public sealed record SlopeFit(double[] Steps, double[] Variances, double Gain);
