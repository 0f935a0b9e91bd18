namespace Chi2Plugins;

/// <summary>Solves versions of a problem, so that it can choose among them. All have the same data and cells.</summary>
internal interface IProblemTrials
{
    /// <summary>Whether the user has left the method open. If not, a problem keeps to what its options say.</summary>
    bool MayAdapt { get; }

    /// <summary>Inverts a version, which may differ in its operator and its limits, under the user's settings.</summary>
    Trial Solve(ProblemDefinition version);

    /// <summary>The model after a few steps with other unknowns, which have no bounds and no geometry, under guessed errors.</summary>
    /// <returns>The model, and its data with any regional field.</returns>
    (double[] Model, double[] Explained) Sketch(ILinearOperator g, IStabilizer stabilizer, int steps);
}

/// <summary>A version that has been solved.</summary>
/// <param name="Problem">The version, with any parameters of its operator tuned.</param>
/// <param name="Fit">Its model.</param>
internal abstract record Trial(ProblemDefinition Problem, ModelFit Fit)
{
    /// <summary>What the data say of steps along some slopes, with the model free to make way for them.</summary>
    public abstract SlopeFit Test(Slope[] slopes);
}
