namespace Chi2Plugins;

/// <summary>An operator with a few parameters of its own, which the solver finds with the model. Each has a scale of about 1.</summary>
internal interface ITunableOperator : ILinearOperator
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
internal sealed record Slope(double[] Data, double[] Change);
