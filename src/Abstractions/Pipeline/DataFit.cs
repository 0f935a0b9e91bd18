namespace Chi2Plugins;

/// <summary>How a model fits one data set. Arrays have a value for each datum, in the data's unit, and are worked out on demand.</summary>
public abstract class DataFit
{
    internal DataFit()
    {
    }

    /// <summary>The model's own data.</summary>
    public abstract double[] Response { get; }

    /// <summary>The trend and the regional terms of the errors together; null if there are none.</summary>
    public abstract double[]? Regional { get; }

    /// <summary>χ².</summary>
    public abstract double Misfit { get; }

    /// <summary>The degrees of freedom that the fit leaves in the residual, which is the χ² to expect.</summary>
    public abstract double Freedom { get; }

    /// <summary>The last step's residual, to judge the errors by. A set that is stacked with companions has none.</summary>
    public abstract StepResidual Residual { get; }
}

/// <summary>What a step left of its data, and what it would leave of others. Arrays are in the data's unit.</summary>
/// <remarks>Only <see cref="TakesMostFreedom"/> and <see cref="Test"/> serve data with a full covariance.</remarks>
public abstract class StepResidual
{
    internal StepResidual()
    {
    }

    /// <summary>The residual, less whatever <see cref="FreeShapes"/> can explain.</summary>
    public abstract double[] Values { get; }

    /// <summary>The model's data, likewise.</summary>
    public abstract double[] Response { get; }

    /// <summary>What each of the terms of <see cref="DataErrors.Found"/> holds of the residual.</summary>
    public abstract double[][] Parts { get; }

    /// <summary>The shapes that were fitted at no cost, such as those of a trend.</summary>
    public abstract double[][] FreeShapes { get; }

    /// <summary>Each datum's white variance over the least, with the weights of a robust misfit.</summary>
    public abstract double[] RelativeVariances { get; }

    /// <summary>Whether the model has shaped its own penalty to the noise, so that its residual is no measure of that.</summary>
    public abstract bool TakesMostFreedom { get; }

    /// <summary>A draw of what the fit has missed of the true model's data, from a draw of white noise of the data's level.</summary>
    public abstract double[] Missed(double[] noise);

    /// <summary>What the data say of steps along some slopes, with the model free to make way for them.</summary>
    public abstract SlopeFit Test(Slope[] slopes);
}
