using Chi2Plugins.Solver;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>The record of a run's passes. A pass that is stopped and resumed has several legs, and counts once. No fit is kept.</summary>
internal sealed class PassLog
{
    private readonly Lock gate = new();
    private readonly List<Leg> legs = [];

    public Leg Begin(Problem problem, Trail trail)
    {
        var resumed = (PassFit?)(problem.Course.Retakes is null ? problem.Course.Resumes : null);
        string[] names = [.. problem.Companions.Prepend(problem).Select(set => set.Labels.Name).OfType<string>()];
        var leg = new Leg(trail, names, Find(resumed));
        lock (gate)
        {
            legs.Add(leg);
        }

        return leg;
    }

    public bool Has(Fit? fit) => Find(fit) is not null;

    /// <summary>Puts down to a stage the reasons that have been given since the last call.</summary>
    public void Credit(string stage)
    {
        lock (gate)
        {
            legs.ForEach(leg => leg.Credit(stage));
        }
    }

    /// <summary>Marks a fit, and those that it went on from, as part of the results.</summary>
    /// <returns>What the stages raised of them.</returns>
    public Finding[] Keep(Fit fit)
    {
        Leg[] lineage = [.. Find(fit)!.Lineage()];
        Array.ForEach(lineage, leg => leg.IsKept = true);
        return [.. lineage.SelectMany(leg => leg.Remarks.Findings)];
    }

    /// <summary>The passes so far, but for one that was interrupted in its first step.</summary>
    public Pass[] ToArray()
    {
        List<List<Leg>> passes = [];
        foreach (Leg leg in legs.Where(leg => leg.Last is not null))
        {
            List<Leg>? resumed = passes.Find(pass => pass[^1] == leg.Earlier && pass[^1].WasStopped);
            if (resumed is null)
            {
                passes.Add([leg]);
            }
            else
            {
                resumed.Add(leg);
            }
        }

        return [.. passes.Select(pass => Describe(pass, sequel: passes.FindIndex(later => later[0].Earlier == pass[^1])))];
    }

    private static Pass Describe(List<Leg> pass, int sequel)
    {
        Leg end = pass[^1];
        string? fate = sequel >= 0 ? Invariant($"Pass {sequel + 1} went on from it.")
            : end.IsKept ? "It is the result."
            : end.Remarks.Reasons is [] ? "Another pass was preferred."
            : null;
        string reason = string.Join(' ', pass.SelectMany(leg => leg.Remarks.Reasons).Append(fate).OfType<string>().Distinct());
        int steps = end.Last!.Iteration - (pass[0].Earlier?.Last!.Iteration ?? 0);
        return new Pass(end.Stage, string.Join("; ", end.Trail.Purposes), steps, end.Last.MisfitPerDatum, end.IsKept, reason)
        {
            DataSets = end.DataSets,
        };
    }

    private Leg? Find(Fit? fit)
    {
        lock (gate)
        {
            return legs.FindLast(leg => leg.Remarks == fit?.Remarks);
        }
    }

    /// <summary>One call of the solver.</summary>
    /// <param name="trail">How it came about.</param>
    /// <param name="dataSets">The names of its data sets.</param>
    /// <param name="earlier">The one that it goes on from.</param>
    internal sealed class Leg(Trail trail, string[] dataSets, Leg? earlier)
    {
        private int credited;

        public Trail Trail => trail;

        public string[] DataSets => dataSets;

        public Leg? Earlier => earlier;

        /// <summary>The last stage that gave a reason for keeping or dropping it, or else the one that asked for it.</summary>
        public string Stage { get; private set; } = trail.Stage;

        /// <summary>Those of its latest fit.</summary>
        public Remarks Remarks { get; private set; } = new();

        /// <summary>Null until it has taken a step.</summary>
        public SolverStep? Last { get; private set; }

        public bool WasStopped { get; private set; }

        public bool IsKept { get; set; }

        /// <summary>Those that it goes on from, the first of them first, and then itself.</summary>
        public IEnumerable<Leg> Lineage() => (earlier?.Lineage() ?? []).Append(this);

        public void Reached(PassFit fit)
        {
            Remarks = fit.Remarks;
            Last = fit.History[^1];
            WasStopped = fit.WasStopped;
        }

        public void Credit(string stage)
        {
            if (Remarks.Reasons.Count > credited)
            {
                Stage = stage;
                credited = Remarks.Reasons.Count;
            }
        }
    }
}
