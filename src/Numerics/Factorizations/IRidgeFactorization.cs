namespace Chi2Plugins.Numerics;

/// <summary>A matrix H, prepared so that min ‖Hy − b‖² + λ²‖y‖² is cheap for any b and λ.</summary>
internal interface IRidgeFactorization
{
    /// <summary>The singular values above rounding level, largest first, and the square of b's component along each left vector.</summary>
    (double[] Values, double[] Energy) Project(double[] b);

    /// <summary>About how far <see cref="Solve"/> is from the true minimizer, as a share of it, for want of precision.</summary>
    double Error(double lambda);

    /// <summary>The minimizer y.</summary>
    double[] Solve(double[] b, double lambda);

    /// <summary>b − Hy at the minimizer.</summary>
    double[] Residual(double[] b, double lambda);
}
