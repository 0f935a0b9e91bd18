namespace Chi2Plugins;

/// <summary>The forward map f of a nonlinear problem, d = f(m) + noise. It may be used from several threads at once.</summary>
/// <remarks>Both members are given only models within the bounds, and must not change them or keep them.</remarks>
public interface INonlinearOperator
{
    /// <summary>The data that a model predicts. A value that is not finite makes the solver try a shorter step.</summary>
    double[] Response(double[] model);

    /// <summary>The derivative of <see cref="Response"/> at a model, with a row for each datum and a column for each cell.</summary>
    ILinearOperator JacobianAt(double[] model);
}
