using System.Collections.Concurrent;

namespace Chi2Plugins.Solver;

/// <summary>
/// Lets runs on one operator share factorizations. Only a first step can be shared, since later penalties depend on the data.
/// Entries match by content, so a run gives the same numbers with or without the cache.
/// </summary>
internal sealed class FactorCache
{
    private readonly List<(Quadratic Problem, int[] Free, Lazy<StandardForm> Form)> entries = [];
    private readonly ConcurrentDictionary<IStabilizer, PenaltyMatrix> penalties = new(ReferenceEqualityComparer.Instance);

    /// <summary>A stabilizer's first penalty, which is the same for every draw of noise.</summary>
    public PenaltyMatrix FirstPenalty(IStabilizer stabilizer, Func<PenaltyMatrix> build) => penalties.GetOrAdd(stabilizer, _ => build());

    public StandardForm Get(Quadratic problem, int[] free)
    {
        Lazy<StandardForm>? form;
        lock (entries)
        {
            form = entries.Find(entry => FactorsAlike(entry.Problem, problem) && entry.Free.AsSpan().SequenceEqual(free)).Form;
            if (form is null)
            {
                form = new Lazy<StandardForm>(() => problem.Factor(free));
                entries.Add((problem, free, form));
            }
        }

        // The work is done outside the lock, so that different problems are factored at once.
        return form.Value;
    }

    private static bool FactorsAlike(Quadratic one, Quadratic other) =>
        one.Path.IsPrecise == other.Path.IsPrecise && one.Operator.IsSameAs(other.Operator) && one.Penalty.IsSameAs(other.Penalty);
}
