namespace Chi2Plugins.Solver;

/// <summary>A term of a sum of stabilizers.</summary>
/// <param name="Name">Its plugin's name.</param>
/// <param name="Stabilizer">The plugin.</param>
/// <param name="Weight">Null to have it chosen from the data.</param>
internal sealed record SumTerm(string Name, IStabilizer Stabilizer, double? Weight);

/// <summary>A weighted sum of penalties: each L, times the root of its weight, stacked on the others.</summary>
internal sealed class StabilizerSum(SumTerm[] terms) : IStabilizer
{
    public SumTerm[] Terms => terms;

    public bool ChoosesWeights => terms.Any(term => term.Weight is null);

    public bool Reweights => ChoosesWeights || IsFitted;

    public bool TakesBelief => terms.Any(term => term.Stabilizer.TakesBelief);

    public double? Tolerance => terms.Max(term => term.Stabilizer.Tolerance);

    private bool IsFitted => terms.Any(term => term.Stabilizer.Reweights);

    public Penalty NextPenalty(StabilizerContext context) => Sum(PartsAt(context), [.. terms.Select(term => term.Weight ?? 1)]);

    /// <summary>The penalty for the step after one, whose weights it improves on.</summary>
    public PenaltyMatrix Balanced(StabilizerContext context, Step? last)
    {
        Penalty[] parts = PartsAt(context);
        PenaltyMatrix[] matrices = Array.ConvertAll(parts, part => new PenaltyMatrix(part));
        (double[] weights, bool areMoving) = new MacKayUpdate([.. terms.Select(term => term.Weight)], matrices, IsFitted).After(last);
        return new PenaltyMatrix(Sum(parts, weights, areMoving)) { Parts = [.. matrices.Zip(weights)] };
    }

    /// <summary>The same sum with the weights that were chosen for a penalty; null if none were.</summary>
    public StabilizerSum? FixedAt(PenaltyMatrix penalty) =>
        ChoosesWeights ? new([.. terms.Zip(penalty.Parts, (term, part) => term with { Weight = part.Weight })]) : null;

    private static Penalty Sum(Penalty[] parts, double[] weights, bool isProvisional = false)
    {
        var sum = new Penalty(parts[0].Diagonal.Length) { IsProvisional = isProvisional || parts.Any(part => part.IsProvisional) };
        foreach ((Penalty part, double weight) in parts.Zip(weights))
        {
            double root = Math.Sqrt(weight);
            sum.Add(part, (_, _) => root);
        }

        return sum;
    }

    private Penalty[] PartsAt(StabilizerContext context) => Array.ConvertAll(terms, term => term.Stabilizer.NextPenalty(context));
}
