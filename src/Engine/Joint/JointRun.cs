using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Solves for each property from its data sets, lets the properties share their edges, and interprets each set.</summary>
/// <param name="whole">An inversion with several data sets.</param>
/// <param name="progress">Told of each step.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class JointRun(PreparedInversion whole, Action<SolverStep>? progress, CancellationToken cancellation)
{
    private readonly DataSets joint = whole.Joint!;
    private readonly SetFindings findings = new();

    public InversionResult Solve(int draw)
    {
        using var log = new FindingLog();
        Property[] alone = Array.ConvertAll(joint.Groups, group => SolveFor(group, draw));
        Property[] found = alone.Length == 1 ? alone : Array.ConvertAll(alone, each => Couple(each, alone.Where(other => other != each)));
        static ModelProperty Named(Property each, string name) => new(name, each.Sets[0].Problem.ModelQuantity, each.Whole.Model);
        ModelProperty[] properties = found.Length == 1 ? [] : [.. found.Zip(joint.PropertyNames(), Named)];

        var results = new InversionResult[joint.All.Length];
        foreach ((int[] group, Property property) in joint.Groups.Zip(found))
        {
            foreach ((int place, int set) in group.Index())
            {
                results[set] = findings.For(joint.All[set].Problem.Name!, () => Conclude(joint.All[set], property, place, properties));
            }
        }

        return new InversionResult(whole, results[0].Problem, results[0].Solution, log.After(whole.Findings))
        {
            Interpretation = results[0].Interpretation,
            DataSets = results,
        };
    }

    /// <summary>Whether nothing but <see cref="SharedModel"/> would check a set's stated errors.</summary>
    private static bool NeedsScaling(PreparedInversion set) =>
        set is { Request: { ErrorSearch: null, Sigma: not null, Misfit: not ILikelihood }, Problem.ChooseVersion: null };

    private Property SolveFor(int[] group, int draw)
    {
        using IDisposable silence = FindingLog.Silence();
        PreparedInversion[] sets = [.. group.Select(k => (joint.All[k] with { Interprets = false }).Drawn(draw, k))
            .Select(set => set with { Request = set.Request with { MayRaiseSigma = true } })];
        if (sets is [PreparedInversion only] && !NeedsScaling(only))
        {
            using var log = new FindingLog();
            (PreparedInversion chosen, Solution solution) = new ProblemTrials(only, progress, cancellation).Run();
            return new Property([chosen], Shared: null, solution, log.ToArray());
        }

        if (sets.Any(set => set.Problem.RequiresVersion))
        {
            throw new InputException(
                $"{sets[0].Problem.Name} shares its property with {sets[1].Problem.Name}, so its operator must be fixed. "
                + "Leave out the option that frees it, or invert it alone first and give what that finds.");
        }

        SharedModel shared = SharedModel.Find(Array.ConvertAll(sets, set => set.Request), progress, cancellation);
        return new Property(sets, shared, shared.Whole, []);
    }

    private Property Couple(Property property, IEnumerable<Property> others)
    {
        using IDisposable silence = FindingLog.Silence();
        return property with { Whole = SharedEdges.Couple(property.Whole, others.Select(other => other.Whole), progress) };
    }

    /// <summary>The result for one data set. Only a property's first set has its model appraised.</summary>
    private InversionResult Conclude(PreparedInversion prepared, Property property, int place, ModelProperty[] properties)
    {
        using var log = new FindingLog();
        Solution solution = property.Shared is SharedModel shared ? (shared with { Whole = property.Whole }).For(place) : property.Whole;
        foreach (Finding finding in solution.Findings.Concat(property.Earlier).DistinctBy(finding => finding.Code))
        {
            FindingLog.PassOn(finding);
        }

        PreparedInversion set = property.Sets[place].WithErrorsOf(solution);
        if (set.Problem.Sigma is double[] stated && solution.InferredSigma / stated.Min() is double factor)
        {
            // Errors that were raised are shown as they were used, and the readings are judged by them.
            set = set with { Problem = set.Problem with { Sigma = Array.ConvertAll(stated, each => factor * each) } };
        }

        InversionRequest request = set.Request with
        {
            Suspicions = whole.Interprets ? set.Interpreters.Screen(set.Problem, set.Prior) : null,
            Options = set.Request.Options with { Appraise = place == 0 && set.Request.Options.Appraise },
        };
        var further = new FurtherSolves(set with { Request = request }, solution, progress, cancellation)
        {
            Properties = properties,
            Companions = [.. property.Shared?.Stack.Sets.Where((_, k) => k != place).Select(other => other.Request) ?? []],
        };
        Interpretation interpretation = whole.Interprets ? further.Interpret() : new();
        return new InversionResult(prepared, set.Problem, solution, log.ToArray()) { Interpretation = interpretation };
    }

    /// <param name="Sets">The data sets of one property.</param>
    /// <param name="Shared">How they were stacked, if they were.</param>
    /// <param name="Whole">The solution for them all.</param>
    /// <param name="Earlier">What was found before the properties were coupled.</param>
    private sealed record Property(PreparedInversion[] Sets, SharedModel? Shared, Solution Whole, Finding[] Earlier);
}
