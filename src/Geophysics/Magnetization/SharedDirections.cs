using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>Seeks the directions of magnetization that one survey or several show, and then the model under them.</summary>
internal sealed class SharedDirections
{
    private readonly Problem problem;
    private readonly Fit induced;

    /// <summary>That of each survey, all on the axes of the first.</summary>
    private readonly MagnetizationBasis[] bases;

    /// <param name="problem">The surveys.</param>
    /// <param name="induced">Their fit by induced rock, whose errors serve.</param>
    /// <param name="own">The basis of each.</param>
    public SharedDirections(Problem problem, Fit induced, MagnetizationBasis[] own)
    {
        (this.problem, this.induced) = (problem, induced);
        bases = [own[0], .. own.Skip(1).Select(other => own[0].For([other]))];
        Basis = own is [_] ? own[0] : own[0].For(own);
    }

    /// <summary>That of all the data, one survey after another.</summary>
    public MagnetizationBasis Basis { get; }

    /// <summary>The problem of focused bodies under all the data, as one set.</summary>
    public Problem Posed(IStabilizer bodies)
    {
        Problem focused =
            problem.Prior.Stabilizer.TakesBelief ? problem with { Prior = problem.Prior with { Stabilizer = bodies } } : problem;
        Problem[] sets = [.. induced.Problem.Companions.Prepend(induced.Problem)];
        if (sets is [_])
        {
            // A faint term holds only what induced bodies could not explain, and would blunt the directions.
            return FreeDirections.Without(focused.WithErrorsOf(induced), (sized, white) => sized.Size < white);
        }

        // Each survey has a level of its own, and they share a regional field.
        double[] Level(int k) => [.. sets.SelectMany((set, other) => set.Data.Values.Select(_ => other == k ? 1.0 : 0))];
        double[][] stations = [.. sets[0].Data.Stations!.Select((_, axis) => sets.SelectMany(set => set.Data.Stations![axis]).ToArray())];
        ErrorTerm[] terms = SurveyErrors.Of(stations[..^1], lines: null, isGradient: true);
        return focused with
        {
            Data = new([.. sets.SelectMany(set => set.Data.Values)])
            {
                Stations = stations,
                Trend = new(Constant: 0, [.. sets.Select((_, k) => Level(k))], IsJoint: true),
            },
            Errors = new() { Sigma = [.. sets.SelectMany(Sigma)], Terms = Array.FindAll(terms, term => term.IsRegional) },
            Companions = [],
        };
    }

    /// <summary>The fit of the surveys under the directions of some bodies.</summary>
    /// <param name="free">The fit of <see cref="Posed"/> with those bodies.</param>
    /// <param name="asked">The surveys, as the results are to call them.</param>
    /// <param name="next">The rest of the pipeline.</param>
    public Fit Finish(Fit free, Problem asked, Func<Problem, Fit> next)
    {
        DirectedOperator found = FreeDirections.OperatorOf(free);
        DirectedOperator[] operators = Array.ConvertAll(bases, basis => new DirectedOperator(basis, found.RegionOf, found.Bearings));
        Problem Directed(Problem surveys) => surveys.WithEachSet((set, k) => FreeDirections.Posed(set, operators[k]));

        free.Because("Its directions serve the passes that follow.");
        Fit twin = AsInduced(operators, free.Model, next).Because("Its prior serves the pass that follows.");
        Prior taken = twin.Problem.Prior;
        Problem final = Directed(asked.WithErrorsOf(twin)).WithEachSet((set, _) => set with
        {
            Forward = new ForwardModel(new DeferredOperator(set.Data.Values.Length, set.Mesh.Count, new(set.Forward.Operator))),
            Prior = set.Prior with { Stabilizer = taken.Stabilizer, CellWeights = taken.CellWeights, Belief = taken.Belief },
        });
        Fit fit = next(final with { Purpose = "the directions that were found" });
        fit.Settled = Directed(fit.Settled);
        return fit;
    }

    /// <summary>All the errors of a survey but its regional field, as if they were white.</summary>
    private static IEnumerable<double> Sigma(Problem set) => set.Data.Values.Select((_, datum) => set.Errors.Found is ErrorModel found
        ? found.LocalSize / (found.Factors?[datum] ?? 1)
        : set.Errors.Sigma?[datum] ?? Math.Sqrt(set.Errors.Covariance![datum, datum]));

    /// <summary>The networks know only induced rock, so they are shown the data that the same bodies would give if they were so.</summary>
    private Fit AsInduced(DirectedOperator[] operators, double[] bodies, Func<Problem, Fit> next)
    {
        Problem Straightened(Problem set, int k)
        {
            double[] turned = new double[set.Data.Values.Length], straight = new double[turned.Length];
            operators[k].Apply(bodies, turned);
            set.Forward.Operator.Apply(bodies, straight);
            return set with { Data = set.Data with { Values = Vectors.Sum(set.Data.Values, 1, Vectors.Difference(straight, turned)) } };
        }

        Course oneStep = new() { StopsWhen = _ => true };
        Problem twin = problem.WithErrorsOf(induced).WithEachSet(Straightened);
        return next(twin with { Course = oneStep, Purpose = "those bodies, if induced" });
    }
}
