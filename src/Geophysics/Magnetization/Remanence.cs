using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Lets a magnetic problem go over to <see cref="FreeDirections"/>, where induced bodies cannot explain its data.</summary>
/// <param name="basis">The operators, which are built only if they are needed.</param>
/// <param name="roughFields">A quick stand-in for <see cref="MagnetizationBasis.FieldsOf"/>.</param>
internal sealed class Remanence(MagnetizationBasis basis, Func<double[], double[][]> roughFields)
{
    private const int MostTested = 4;

    /// <summary>Directions within this many degrees of each other count as alike.</summary>
    private const double Alike = 20;

    /// <summary>No survey counts for more data than this. Beyond it, the mesh's own faults would pass for remanence.</summary>
    private const double MostEvidence = 1000;

    /// <summary>Negative cells of this share of the greatest value are more than a halo.</summary>
    private const double Reversed = 0.25;

    /// <summary>The least share of the model, or of its anomaly, that counts.</summary>
    private const double LeastShare = 0.1;

    public ProblemDefinition Offer(ProblemDefinition induced, MagnetizationRule rule) => rule switch
    {
        MagnetizationRule.Auto => induced with { ChooseVersion = Choose },
        MagnetizationRule.Free => Described(induced, "Found for each body") with
        {
            ChooseVersion = (problem, trials) => FreeDirections.Solve(problem, basis, trials),
            RequiresVersion = true,
        },
        _ => induced,
    };

    private static ProblemDefinition Described(ProblemDefinition problem, string how) =>
        problem with { Facts = [.. problem.Facts.Select(fact => fact.Key == SurveyFacts.Magnetization ? new(fact.Key, how) : fact)] };

    /// <summary>The χ² that chance exceeds once in a hundred times, by Wilson and Hilferty's approximation.</summary>
    private static double Significant(int freedom) =>
        freedom * Math.Pow(1 - (2.0 / (9 * freedom)) + (2.33 * Math.Sqrt(2.0 / (9 * freedom))), 3);

    private Trial Choose(ProblemDefinition problem, IProblemTrials trials)
    {
        Trial induced = trials.Solve(problem);
        if (!trials.MayAdapt || !induced.Fit.HasSignal || !IsInDoubt(induced))
        {
            return induced;
        }

        Trial free = FreeDirections.Solve(Described(problem, "Found for each body, since the data call for it"), basis, trials);
        DirectedOperator g = FreeDirections.OperatorOf(free);
        double[] sizes = [.. g.Slopes(free.Fit.Model).Chunk(basis.Axes.Length - 1).Select(own => Vectors.Norm(own[0].Data))];
        (double Angle, double Size)[] turned =
        [
            .. from region in g.Bearings.Index()
               let angle = region.Item.DegreesFrom(basis.Induced)
               where angle > Math.Max(Alike, 3 * region.Item.Deviation)
               select (angle, sizes[region.Index]),
        ];
        if (turned.Sum(each => each.Size) <= LeastShare * sizes.Sum())
        {
            return induced;
        }

        Finding.Raise("remanence", "Induced bodies do not explain the data, so each body's direction of magnetization was found too. "
            + Invariant($"The strongest that is turned lies {turned.MaxBy(each => each.Size).Angle:F0}° from the field. ")
            + "A wrong --field looks the same, so check it. --magnetization induced keeps to the field.");
        return free;
    }

    /// <summary>Whether an induced model has negative bodies, or would fit better than by chance if its largest ones were turned.</summary>
    private bool IsInDoubt(Trial induced)
    {
        (Mesh mesh, double[] model) = (induced.Problem.Mesh, induced.Fit.Model);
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
        double density = Math.Max(1, induced.Problem.Data.Length / MostEvidence);
        return slopes.Length > 0 && induced.Test(slopes).Gain > Significant(slopes.Length) * density;
    }
}
