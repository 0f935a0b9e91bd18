namespace Chi2Plugins.Solver;

/// <summary>A weighted sum of penalties: each L, times the root of its weight, stacked on the others.</summary>
internal sealed class StabilizerSum(IReadOnlyList<(IStabilizer Stabilizer, double Weight)> terms) : IStabilizer
{
    public bool Reweights => terms.Any(term => term.Stabilizer.Reweights);

    public Penalty NextPenalty(StabilizerContext context)
    {
        (Penalty Penalty, double Weight)[] parts = [.. terms.Select(term => (term.Stabilizer.NextPenalty(context), term.Weight))];
        var sum = new Penalty(context.Mesh.Count) { IsProvisional = parts.Any(part => part.Penalty.IsProvisional) };
        foreach ((Penalty part, double weight) in parts)
        {
            double root = Math.Sqrt(weight);
            sum.Add(part, _ => root);
        }

        return sum;
    }
}
