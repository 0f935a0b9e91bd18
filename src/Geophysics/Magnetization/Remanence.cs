using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The work of the stage <c>remanence</c>, for the magnetic problems that this library builds.</summary>
public sealed class Remanence
{
    private const string Stage = "remanence";

    /// <summary>Directions within this many degrees of each other count as alike.</summary>
    private const double Alike = 20;

    /// <summary>The least share of the anomaly that counts.</summary>
    private const double LeastShare = 0.1;

    /// <summary>In SI. No network has seen stronger rock, which in any case turns the field within itself.</summary>
    private const double Strongest = 1;

    private readonly MagnetizationBasis basis;
    private readonly MagnetizationRule rule;

    /// <param name="basis">The operators, which are built only if they are needed.</param>
    /// <param name="rule">What the user asked for.</param>
    internal Remanence(MagnetizationBasis basis, MagnetizationRule rule)
    {
        this.basis = basis;
        this.rule = rule;
    }

    /// <summary>Whether directions are to be found, or may be. It is a learned prior that tells when they are needed.</summary>
    public static bool AppliesTo(Problem problem)
    {
        MagnetizationRule?[] rules = [.. problem.Companions.Prepend(problem).Select(set => Of(set)?.rule)];
        bool canTell = problem.Method.ChoosesAlpha && (problem.Prior.Stabilizer.TakesBelief || problem.Prior.Reweights);
        return rules.Contains(MagnetizationRule.Free) || (canTell && rules.All(rule => rule == MagnetizationRule.Auto));
    }

    /// <summary>Gives the induced fit, or the one with a direction for each body. See <see cref="IStage.Run"/>.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="bodies">A stabilizer that focuses. A blurred body would fit in any direction.</param>
    /// <param name="next">The rest of the pipeline.</param>
    /// <exception cref="InputException">Directions are to be found for a model that a survey with a fixed one shares.</exception>
    public static Fit Run(Problem problem, IStabilizer bodies, Func<Problem, Fit> next)
    {
        Problem[] sets = [.. problem.Companions.Prepend(problem)];
        if (Array.Find(sets, set => Of(set) is null) is Problem other)
        {
            throw new InputException($"{other.Labels.Name} shares its property with a survey whose directions are to be found, and its own "
                + "operator is fixed. Leave out the option that frees them, or invert that survey alone first and give what it finds.");
        }

        if (problem.Course.Earlier?.Problem is Problem earlier)
        {
            return next(earlier.Forward.Operator is ITunableOperator ? earlier with { Course = problem.Course } : problem);
        }

        bool isAsked = sets.Any(set => Of(set)!.rule == MagnetizationRule.Free);
        Fit induced = next(problem with { Purpose = "induced" });
        if (!isAsked && !IsInDoubt(induced))
        {
            return induced.Because("Nothing in the data calls for remanence.");
        }

        var directions = new SharedDirections(problem, induced, Array.ConvertAll(sets, set => Of(set)!.basis));
        Fit free = FreeDirections.Solve(directions.Posed(bodies), directions.Basis, next);
        if (isAsked)
        {
            induced.Because("Its errors serve the passes that follow.");
            return directions.Finish(free, problem, next);
        }

        if (StrongestTurn(free) is not double angle)
        {
            free.Because("Its bodies point along the field after all.");
            return induced;
        }

        induced.Because("Induced bodies do not explain the data.");
        Finding.Raise("remanence", "Induced bodies do not explain the data, so each body's direction of magnetization was found too. "
            + Invariant($"The strongest that is turned lies {angle:F0}° from the field. ")
            + "A wrong --field looks the same, so check it. --magnetization induced keeps to the field.");
        const string How = "Found for each body, since the data call for it";
        Problem told = problem.WithEachSet((set, _) => set with { Labels = set.Labels with { Facts = Described(set.Labels.Facts, How) } });
        return directions.Finish(free, told, next).Because(Invariant($"Its strongest turned body lies {angle:F0}° from the field."));
    }

    /// <summary>An induced problem, with the stage in its pipeline and with an operator that tells the stage of this.</summary>
    internal ProblemDefinition OfferTo(ProblemDefinition induced)
    {
        ILinearOperator g = induced.Operator;
        return induced with
        {
            Operator = new DeferredOperator(g.Rows, g.Columns, new(() => (g as DeferredOperator)?.Built ?? g))
            {
                Cost = (g as IPricedOperator)?.Cost,
                Layout = SurveyLayout.Of(g),
                Remanence = this,
            },
            Pipeline = [Stage, .. induced.Pipeline ?? ["errors", "sign"]],
            RequiredStages = rule == MagnetizationRule.Free ? [Stage] : [],
            Facts = rule == MagnetizationRule.Free ? Described(induced.Facts, "Found for each body") : induced.Facts,
        };
    }

    private static Remanence? Of(Problem problem) => (problem.Forward.Operator as DeferredOperator)?.Remanence;

    private static bool IsInDoubt(Fit induced) => induced is { HasSignal: true, Problem.Prior.Belief: SurveyBelief belief }
        && (belief.Remanence > 0 || belief.Mean.Max() > Strongest);

    private static KeyValuePair<string, string>[] Described(IEnumerable<KeyValuePair<string, string>> facts, string how) =>
        [.. facts.Select(fact => fact.Key == SurveyFacts.Magnetization ? new(fact.Key, how) : fact)];

    /// <summary>The angle from the field of the strongest body that is turned; null if too little of the anomaly is turned.</summary>
    private static double? StrongestTurn(Fit free)
    {
        DirectedOperator g = FreeDirections.OperatorOf(free);
        double[] sizes = [.. g.Slopes(free.Model).Chunk(g.Basis.Axes.Length - 1).Select(own => Vectors.Norm(own[0].Data))];
        (double Angle, double Size)[] turned =
        [
            .. from region in g.Bearings.Index()
               let angle = region.Item.DegreesFrom(g.Basis.Induced)
               where angle > Math.Max(Alike, 3 * region.Item.Deviation)
               select (angle, sizes[region.Index]),
        ];
        return turned.Sum(each => each.Size) > LeastShare * sizes.Sum() ? turned.MaxBy(each => each.Size).Angle : null;
    }
}
