namespace Chi2Plugins.Solver;

/// <summary>Works out the <see cref="Appraisal"/> of the last iterate.</summary>
internal static class Appraiser
{
    public static Appraisal Appraise(Iterate iterate, bool isLayered)
    {
        FirstStep first = iterate.First!;
        Step last = iterate.Last!;
        bool isEstimate = last.Problem.Path.IsLarge;
        Diagonals final = last.Problem.TangentAt(last.Minimum.X).Unbounded().Appraise(last.Alpha.Lambda);
        double sigma = iterate.Noise;
        double[]? doi = null;
        if (isLayered)
        {
            Diagonals unfocused = iterate.History.Count == 1 ? final : first.Problem!.Unbounded().Appraise(first.Lambda);
            doi = ShareAbove(last.Problem.Path.Mesh, unfocused.Resolution);
        }

        if (isEstimate)
        {
            Finding.Raise("estimated-appraisal", "The resolution and the standard deviations are estimates from random probes, "
                + (final.Converged ? "so single cells are noisy." : "whose solves did not converge, so they may be far off."));
        }

        return new Appraisal(
            isEstimate ? Array.ConvertAll(final.Resolution, value => Math.Clamp(value, 0, 1)) : final.Resolution,
            Array.ConvertAll(final.Variance, value => sigma * Math.Sqrt(value)),
            doi,
            isEstimate);
    }

    private static double[] ShareAbove(Mesh mesh, double[] resolution)
    {
        int vertical = mesh.Axes.Count - 1;
        double[] shares = new double[mesh.Count];
        foreach (var column in Enumerable.Range(0, mesh.Count).GroupBy(cell => (mesh.Position(cell, 0), mesh.Position(cell, vertical - 1))))
        {
            double total = column.Sum(cell => Math.Max(resolution[cell], 0)), above = 0;
            foreach (int cell in column.OrderByDescending(cell => mesh.Centre(cell, vertical)))
            {
                double own = Math.Max(resolution[cell], 0);
                shares[cell] = total > 0 ? (above + (own / 2)) / total : 1;
                above += own;
            }
        }

        return shares;
    }
}
