using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>The depth to bedrock from gravity: a nonlinear problem whose unknowns are the thicknesses of columns of fill.</summary>
public static class BasinProblem
{
    /// <summary>Beyond this many pairs of a station and a column, an area is summed by layers.</summary>
    private const double MostDirectPairs = 6e6;

    /// <summary>The floor is smooth, and comes up to the ground over some forty columns where nothing says otherwise.</summary>
    private static readonly Dictionary<string, string> Smoothing =
        new() { ["Name"] = "tikhonov", ["Order"] = "1", ["Smallness"] = "0.0005" };

    /// <summary>Reads a profile, and lays columns under it that are endless along strike.</summary>
    /// <exception cref="InputException">An option or a file is at fault.</exception>
    public static ProblemDefinition LoadProfile(BasinOptions options, CancellationToken cancellation)
    {
        Survey survey = Survey.ReadProfile(options.SurveyFile(hasModel: options.Truth is not null), options);
        Surface ground = Section.Ground(options, survey, survey.Clearances);
        return Load(options, survey, (x, _) => ground.ElevationAt(x), ground.Facts, () => Relief.Along(ground), cancellation);
    }

    /// <summary>Reads a survey over an area, and lays square columns under it.</summary>
    /// <exception cref="InputException">An option or a file is at fault.</exception>
    public static ProblemDefinition LoadMap(BasinOptions options, CancellationToken cancellation)
    {
        Survey survey = Survey.ReadMap(options.SurveyFile(hasModel: options.Truth is not null), options, options.YColumn, Anomaly.Gravity);
        Terrain ground = options.Topography is null
            ? new Terrain(new Points(survey.X, survey.Y!, [.. survey.X.Select((_, i) => survey.Z?[i] - (survey.Clearances?[i] ?? 0) ?? 0)]))
            : Site.ReadTopography(options.Topography, options, survey);
        return Load(options, survey, ground.ElevationAt, ground.Facts, () => Relief.Of(ground), cancellation);
    }

    /// <summary>Whether a problem came from this class.</summary>
    public static bool IsBasin(ProblemDefinition problem) => problem.DomainKnowledge is BasinKnowledge;

    /// <summary>The floor of a basin that was inverted, and how sure it is.</summary>
    /// <exception cref="ArgumentException">The problem is no basin.</exception>
    public static Interpretation Interpret(InterpretationContext context) => context.Problem.DomainKnowledge is BasinKnowledge knowledge
        ? new FloorReport(context, Floor.Appraise(knowledge.Basin, context)).ToInterpretation()
        : throw new ArgumentException("The problem is no basin.", nameof(context));

    private static ProblemDefinition Load(
        BasinOptions options, Survey survey, Func<double, double, double> ground, KeyValuePair<string, string>[] groundFacts,
        Func<Relief> relief, CancellationToken cancellation)
    {
        var fill = new Fill(
            options.Contrast is not (null or 0) ? options.Contrast.Value : throw new InputException(
                "A basin needs the density contrast of its fill. Give it in g/cc with --contrast (Problem:Contrast), such as -0.3."),
            options.DecayDepth ?? double.PositiveInfinity,
            options.Decay);
        double[] northings = survey.Y ?? new double[survey.X.Length];
        var stations = new Points(survey.X, northings, survey.Z
            ?? [.. survey.X.Select((x, i) => ground(x, northings[i]) + (survey.Clearances?[i] ?? 0))]);
        KeyValuePair<string, string>[] reduction =
            Bouguer.Reduce(survey, options, stations.Z, survey.Clearances, options.Topography is null ? null : relief);
        double[][] plan = survey.Y is null ? [survey.X] : [survey.X, survey.Y];
        Basin Lay(Mesh mesh) => OnGround(mesh, stations, ground, fill);

        (Basin Basin, double[] Thickness)? truth = options.Truth is null ? null : FloorFile.Read(options.Truth, plan.Length, Lay);
        Basin basin = options.ModelThatGivesMesh() is null ? Lay(BasinMesh.Design(options, plan)) : truth!.Value.Basin;
        WellFile? wells = options.Wells is null ? null : WellFile.Read(options.Wells, basin, survey, options);
        basin = basin with { Wells = wells?.Wells ?? [] };
        double[] data = survey.Values ?? OperatorOf(truth!.Value.Basin, cancellation).Response(truth.Value.Thickness);

        INonlinearOperator forward = OperatorOf(basin, cancellation);
        (double[] lower, double[] upper) = Well.Bounds(basin);
        double[] start = [.. lower.Zip(upper, (least, most) => Math.Clamp(basin.Mesh.Axes[0].Width(0), least, most))];
        return new ProblemDefinition
        {
            Nonlinear = forward,
            Operator = new DeferredOperator(data.Length, start.Length, new(() => forward.JacobianAt(start)))
            {
                Cost = (forward as LayeredBasin)?.Plan is { } layers ? (2 * layers.Bytes, 3 * layers.Work) : null,
            },
            StartingModel = start,
            Mesh = basin.Mesh,
            Data = data,
            Level = BasinLevel.In(survey.Values, plan, fill),
            Sigma = survey.Sigma ?? options.ResolveSigma(data),
            Lower = lower,
            Upper = upper,
            DefaultStabilizer = Smoothing,
            Truth = truth is var (own, thickness) ? FloorFile.Resample(own, thickness, basin.Mesh) : null,
            Synthetic = survey.Values is null ? new SyntheticSurvey(data) : null,
            Stations = [.. plan, stations.Z],
            DataNames = survey.Names,
            Origin = survey.Origin,
            Reductions = survey.Reductions,
            Facts =
            [
                .. survey.Facts, .. groundFacts, .. wells?.Facts ?? [], .. reduction, new("Contrast", fill.ToString()),
                SurveyFacts.GravitySign, SurveyFacts.OfColumns(basin.Mesh),
            ],
            DataQuantity = Quantities.Gravity,
            ModelQuantity = new("Thickness of fill", "m"),
            DomainKnowledge = new BasinKnowledge(basin, survey.Frame?.Plane),
        };
    }

    internal static INonlinearOperator OperatorOf(Basin basin, CancellationToken cancellation) =>
        basin.IsProfile || (double)basin.Stations.Count * basin.Mesh.Count <= MostDirectPairs
            ? new DirectBasin(basin)
            : new LayeredBasin(basin, cancellation);

    /// <summary>A column's top is level, so on a slope it gives way to any station that would otherwise lie within it.</summary>
    internal static Basin OnGround(Mesh mesh, Points stations, Func<double, double, double> ground, Fill fill)
    {
        double[] tops =
            [.. Enumerable.Range(0, mesh.Count).Select(column => ground(mesh.Centre(column, 0), mesh.Centre(column, mesh.Axes.Count - 1)))];
        var basin = new Basin(mesh, tops, stations, fill);
        for (int i = 0; i < stations.Count; i++)
        {
            if (basin.ColumnAt(stations.X[i], stations.Y[i]) is >= 0 and int column && stations.Z[i] > tops[column] - mesh.Width(column, 0))
            {
                tops[column] = Math.Min(tops[column], stations.Z[i]);
            }
        }

        return basin;
    }
}
