using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The work of the stage <c>remanence</c>, for the magnetic problems that this library builds.</summary>
public sealed class Remanence
{
    private const string Stage = "remanence";

    private const int MostTested = 4;

    /// <summary>Directions within this many degrees of each other count as alike.</summary>
    private const double Alike = 20;

    /// <summary>No survey counts for more data than this. Beyond it, the mesh's own faults would pass for remanence.</summary>
    private const double MostEvidence = 1000;

    /// <summary>Negative cells of this share of the greatest value are more than a halo.</summary>
    private const double Reversed = 0.25;

    /// <summary>The least share of the model, or of its anomaly, that counts.</summary>
    private const double LeastShare = 0.1;

    private readonly MagnetizationBasis basis;
    private readonly MagnetizationRule rule;
    private readonly Func<double[], double[][]> roughFields;

    /// <param name="basis">The operators, which are built only if they are needed.</param>
    /// <param name="rule">What the user asked for.</param>
    /// <param name="roughFields">A quick stand-in for <see cref="MagnetizationBasis.FieldsOf"/>.</param>
    internal Remanence(MagnetizationBasis basis, MagnetizationRule rule, Func<double[], double[][]> roughFields)
    {
        this.basis = basis;
        this.rule = rule;
        this.roughFields = roughFields;
    }

    /// <summary>
    /// Whether directions are to be found, or may be. The tests of an induced model need focused bodies and a chosen α, and a data set
    /// that has its model to itself.
    /// </summary>
    public static bool AppliesTo(Problem problem)
    {
        bool canTest = problem is { Prior.Reweights: true, Method.ChoosesAlpha: true, Companions.Count: 0 };
        return problem.Companions.Prepend(problem).Any(IsFree) || (canTest && Of(problem)?.rule == MagnetizationRule.Auto);
    }

    /// <summary>Gives the induced fit, or the one with a direction for each body. See <see cref="IStage.Run"/>.</summary>
    /// <exception cref="InputException">Directions are to be found for a model that several surveys share.</exception>
    public static Fit Run(Problem problem, Func<Problem, Fit> next)
    {
        if (problem.Companions is [Problem other, ..])
        {
            throw new InputException(
                $"{problem.Labels.Name} shares its property with {other.Labels.Name}, so its operator must be fixed. "
                + "Leave out the option that frees it, or invert it alone first and give what that finds.");
        }

        if (problem.Course.Earlier?.Problem is Problem earlier)
        {
            return next(earlier.Forward.Operator is ITunableOperator start
                ? FreeDirections.Posed(problem with { Labels = earlier.Labels }, start)
                : problem);
        }

        Remanence remanence = Of(problem)!;
        return IsFree(problem) ? FreeDirections.Solve(problem, remanence.basis, next) : remanence.Choose(problem, next);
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
                Map = (g as DeferredOperator)?.Map,
                Remanence = this,
            },
            Pipeline = [Stage, .. induced.Pipeline ?? ["errors", "sign"]],
            RequiredStages = rule == MagnetizationRule.Free ? [Stage] : [],
            Facts = rule == MagnetizationRule.Free ? Described(induced.Facts, "Found for each body") : induced.Facts,
        };
    }

    private static Remanence? Of(Problem problem) => (problem.Forward.Operator as DeferredOperator)?.Remanence;

    private static bool IsFree(Problem problem) => Of(problem)?.rule == MagnetizationRule.Free;

    private static KeyValuePair<string, string>[] Described(IEnumerable<KeyValuePair<string, string>> facts, string how) =>
        [.. facts.Select(fact => fact.Key == SurveyFacts.Magnetization ? new(fact.Key, how) : fact)];

    /// <summary>The χ² that chance exceeds once in a hundred times, by Wilson and Hilferty's approximation.</summary>
    private static double Significant(int freedom) =>
        freedom * Math.Pow(1 - (2.0 / (9 * freedom)) + (2.33 * Math.Sqrt(2.0 / (9 * freedom))), 3);

    private Fit Choose(Problem problem, Func<Problem, Fit> next)
    {
        Fit induced = next(problem with { Purpose = "induced" });
        if (!induced.HasSignal || !IsInDoubt(induced))
        {
            return induced.Because("Turning its bodies would explain no more than chance does.");
        }

        Labels labels = problem.Labels with { Facts = Described(problem.Labels.Facts, "Found for each body, since the data call for it") };
        Fit free = FreeDirections.Solve(problem with { Labels = labels }, basis, next);
        if (StrongestTurn(free) is not double angle)
        {
            free.Because("Its bodies point along the field after all.");
            return induced;
        }

        induced.Because("Induced bodies do not explain the data.");
        Finding.Raise("remanence", "Induced bodies do not explain the data, so each body's direction of magnetization was found too. "
            + Invariant($"The strongest that is turned lies {angle:F0}° from the field. ")
            + "A wrong --field looks the same, so check it. --magnetization induced keeps to the field.");
        return free.Because(Invariant($"Its strongest turned body lies {angle:F0}° from the field."));
    }

    /// <summary>The angle from the field of the strongest body that is turned; null if too little of the anomaly is turned.</summary>
    private double? StrongestTurn(Fit free)
    {
        DirectedOperator g = FreeDirections.OperatorOf(free);
        double[] sizes = [.. g.Slopes(free.Model).Chunk(basis.Axes.Length - 1).Select(own => Vectors.Norm(own[0].Data))];
        (double Angle, double Size)[] turned =
        [
            .. from region in g.Bearings.Index()
               let angle = region.Item.DegreesFrom(basis.Induced)
               where angle > Math.Max(Alike, 3 * region.Item.Deviation)
               select (angle, sizes[region.Index]),
        ];
        return turned.Sum(each => each.Size) > LeastShare * sizes.Sum() ? turned.MaxBy(each => each.Size).Angle : null;
    }

    /// <summary>Whether an induced model has negative bodies, or would fit better than by chance if its largest ones were turned.</summary>
    private bool IsInDoubt(Fit induced)
    {
        Mesh mesh = induced.Problem.Mesh;
        double[] model = induced.Model;
        if (model.Min() < -Reversed * model.Max())
        {
            return true;
        }

        double Mass(List<int> cells) => cells.Sum(cell => Math.Abs(model[cell]) * mesh.RelativeVolume(cell));
        List<int>[] bodies = [.. Watershed.Of(mesh, model, faintest: 0.02, saddle: 0.5).OrderByDescending(Mass).Take(MostTested)];
        IEnumerable<Slope> SlopesOf(List<int> body)
        {
            double[] alone = new double[model.Length];
            body.ForEach(cell => alone[cell] = model[cell]);
            return basis.Induced.SlopesOf(roughFields(alone));
        }

        Slope[] slopes = [.. bodies.Where(body => Mass(body) > LeastShare * Mass(bodies[0])).SelectMany(SlopesOf)];
        double density = Math.Max(1, induced.Problem.Data.Values.Length / MostEvidence);
        return slopes.Length > 0 && induced.DataSets[0].Residual.Test(slopes).Gain > Significant(slopes.Length) * density;
    }
}
