namespace Chi2Plugins.Solver;

/// <summary>The diagonals of the resolution matrix and of the model's covariance, as sums over probes of the data.</summary>
internal sealed class Diagonals(int cellCount)
{
    public double[] Resolution { get; } = new double[cellCount];

    /// <summary>For weighted data with a variance of 1.</summary>
    public double[] Variance { get; } = new double[cellCount];

    /// <summary>Whether every solve behind them reached its tolerance.</summary>
    public bool Converged { get; set; } = true;

    /// <summary>Adds the term x ∘ u to the resolution, and response² to the variance.</summary>
    public void Add(double[] x, double[] u, double[] response)
    {
        for (int cell = 0; cell < response.Length; cell++)
        {
            Resolution[cell] += x[cell] * u[cell];
            Variance[cell] += response[cell] * response[cell];
        }
    }
}
