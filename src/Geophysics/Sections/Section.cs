using Chi2Plugins.Formats;
using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The stations of a profile and the cells under its ground, checked against each other. All lengths are metres.</summary>
public sealed class Section
{
    private readonly ProfileOptions options;
    private readonly Survey survey;
    private readonly MagneticHeader? field;
    private readonly Surface ground;
    private readonly KeyValuePair<string, string>[] reduction;

    /// <summary>Reads any topography, and lays the mesh that the options ask for, or else one that suits the stations.</summary>
    /// <param name="options">The mesh and the ground.</param>
    /// <param name="survey">A profile. Stations without elevations stand on the ground.</param>
    /// <exception cref="InputException">An option or a file is at fault.</exception>
    public Section(ProfileOptions options, Survey survey)
        : this(options, survey, field: null)
    {
    }

    /// <summary>Under a magnetic survey no cell reaches up to a sensor.</summary>
    internal Section(ProfileOptions options, Survey survey, MagneticHeader? field)
    {
        (this.options, this.survey, this.field) = (options, survey, field);
        Terrain[] others = GroundsOfOthers();
        Surface? known = options.Topography is null
            ? AlongLine(JoinedSurveys.Lowest(others, survey, options.Height ?? 0))
            : ReadTopography(options.Topography, options, survey);
        double Spacing() => (survey.X.Max() - survey.X.Min()) / survey.X.Length;
        double[] heights = SensorClearance.Of(survey, options, known is not null, field is null ? null : Spacing);
        ground = known ?? Ground(options, survey, heights);
        if (others is [_, ..] && options.Topography is null && survey.Z is not null)
        {
            ground = AlongLine(JoinedSurveys.Extended(ground.AsTerrain, [Ground(options, survey, heights).AsTerrain, .. others]))!;
        }

        (X, Z) = (survey.X, survey.Z ?? [.. survey.X.Zip(heights, (x, height) => ground.ElevationAt(x) + height)]);
        reduction = Bouguer.Reduce(
            survey, options, Z, SensorClearance.Stated(survey, options), options.Topography is null ? null : () => Relief.Along(ground));
        Mesh = Joining.Current is Joining joining
            ? Shared(joining)
            : SectionMesh.Build(options, X, ground, sensors: field is null ? null : Z);
        Check(Mesh, ground, X, Z);
    }

    /// <summary>The cells under the ground, with distances that rise and elevations that fall.</summary>
    public Mesh Mesh { get; }

    /// <summary>The stations' distances along the profile.</summary>
    public double[] X { get; }

    /// <summary>The stations' elevations.</summary>
    public double[] Z { get; }

    /// <summary>The problem of an operator over these cells, weighted by their depth. Stations alone get the true model's data.</summary>
    /// <param name="g">The response of each cell at each station.</param>
    /// <param name="data">What it gives.</param>
    /// <param name="model">What a cell holds.</param>
    /// <param name="truth">A true model with its exact data, in place of any that the options name.</param>
    /// <exception cref="InputException">The true model's file is at fault.</exception>
    public ProblemDefinition Pose(ILinearOperator g, Quantity data, Quantity model, (double[] Data, double[] Model)? truth = null)
    {
        if (truth is null && options.Truth is not null)
        {
            truth = (new double[X.Length], ModelFile.Read(options.Truth, Mesh));
            g.Apply(truth.Value.Model, truth.Value.Data);
        }

        double[] values = survey.Values ?? truth!.Value.Data;
        IEnumerable<double> heights = Z.Zip(X, (z, x) => z - ground.ElevationAt(x));
        double above = field is null ? 0 : Math.Max(0, OrderStatistics.Median(heights));
        return new ProblemDefinition
        {
            Operator = g,
            Mesh = Mesh,
            Data = values,
            Level = MainField.LevelIn(survey.Values, field),
            Contrast = options.Contrast,
            Sigma = survey.Sigma ?? options.ResolveSigma(values),
            ErrorTerms = SurveyErrors.Of([X], lines: null, isGradient: field is not null),
            CellWeights = [.. Enumerable.Range(0, Mesh.Count).Select(cell => Math.Pow(Depth(cell) + above, -options.DepthExponent))],
            Truth = truth?.Model,
            Synthetic = survey.Values is null ? new SyntheticSurvey(values) : null,
            Stations = [X, Z],
            DataNames = survey.Names,
            Origin = survey.Origin,
            Reductions = survey.Reductions,
            Facts =
            [
                .. survey.Facts, .. options.Topography is null ? [] : ground.Facts, .. reduction,
                .. field is null ? [SurveyFacts.GravitySign] : SurveyFacts.Of(field),
                SurveyFacts.SensorHeight(heights, options.Topography is not null || survey.Clearances is not null), SurveyFacts.Of(Mesh),
            ],
            ExpectsCompactBodies = true,
            DataQuantity = data,
            ModelQuantity = model,
            DomainKnowledge = new SurveyKnowledge { Line = survey.Z is null && options.Topography is null ? null : ground },
        };
    }

    /// <summary>The problem of the vertical gravity of these cells, perhaps with a true model and its exact data.</summary>
    public ProblemDefinition PoseGravity((double[] Data, double[] Model)? truth, CancellationToken cancellation) =>
        Pose(RectangleKernel.Assemble(Mesh, X, Z, cancellation), PrismKernel.Gravity, truth);

    /// <summary>The problem of an operator that is some kernel's, for distances that grow eastwards. Its prior can be learned.</summary>
    internal ProblemDefinition Pose(ILinearOperator g, PrismKernel kernel, (double[] Data, double[] Model)? truth)
    {
        ProblemDefinition problem = Pose(g, kernel.DataQuantity, kernel.ModelQuantity, truth);
        SurveyLayout? layout = Buried(Mesh, ground, X, Z) > 0 ? null : SurveyLayout.OfProfile(kernel, X, Z, ground);
        return layout is null ? problem : problem with
        {
            Operator = new DeferredOperator(g.Rows, g.Columns, new(g)) { Layout = layout },
            Pipeline = SurveyLayout.Stages,
        };
    }

    /// <summary>The topography if there is one, and otherwise the line that runs at some heights under the stations.</summary>
    internal static Surface Ground(SurveyOptions options, Survey survey, double[]? heights) => options.Topography is null
        ? new Surface(survey.X, survey.Z?.Select((z, i) => z - (heights?[i] ?? 0)).ToArray() ?? new double[survey.X.Length])
        : ReadTopography(options.Topography, options, survey);

    private static Terrain[] GroundsOfOthers() =>
        [.. (Joining.Current?.Others ?? []).Select(other => (other.DomainKnowledge as SurveyKnowledge)?.Line?.AsTerrain).OfType<Terrain>()];

    private static Surface? AlongLine(Terrain? ground) => ground is null ? null : new Surface(ground.Points.X, ground.Points.Z);

    /// <summary>The mesh for this profile and others along the same line.</summary>
    private Mesh Shared(Joining joining)
    {
        double[][][] others = [.. joining.Others.Select(other => other.Stations).OfType<double[][]>().Where(places => places.Length == 2)];
        if (survey.Line is not null && !others.All(places => places[0].SequenceEqual(X)))
        {
            throw new InputException("The profiles were each projected on a line of their own, so their distances do not agree. "
                + "Give each a column of distances along one line.");
        }

        double[] All(int axis, double[] own) => [.. own, .. others.SelectMany(places => places[axis])];
        return joining.Mesh is { Axes.Count: 2 } laid ? laid : SectionMesh.Build(options, All(0, X), ground, sensors: All(1, Z));
    }

    /// <summary>At least half the cell's height, so that a cell that the ground cuts is weighted like one just under it.</summary>
    private double Depth(int cell) => Math.Max(ground.ElevationAt(Mesh.Centre(cell, 0)) - Mesh.Centre(cell, 1), Mesh.Width(cell, 1) / 2);

    private static int Buried(Mesh mesh, Surface ground, double[] x, double[] z) =>
        Enumerable.Range(0, x.Length).Count(i => z[i] < ground.ElevationAt(x[i]) - (mesh.Axes[1].Width(0) / 10));

    private static void Check(Mesh mesh, Surface ground, double[] x, double[] z)
    {
        if (x.Count(distance => mesh.Axes[0].Locate(distance) < 0) is > 0 and int outside)
        {
            Finding.Raise(
                "stations-outside-mesh",
                $"{outside} of {x.Length} stations lie beyond the ends of the mesh. Check its extent and the unit of length.");
        }

        if (Buried(mesh, ground, x, z) is > 0 and int buried)
        {
            Finding.Raise(
                "stations-underground",
                $"{buried} of {x.Length} stations lie under the ground. Check the datum and unit of the elevations.");
        }

        int air = Enumerable.Range(0, mesh.Count).Count(cell => mesh.Centre(cell, 1) > ground.ElevationAt(mesh.Centre(cell, 0)));
        if (air > 0)
        {
            Finding.Raise(
                "cells-above-ground",
                $"{air} of {mesh.Count} cells lie above the ground. Check that z is up, and give station heights or topography.");
        }
    }

    private static Surface ReadTopography(FileInfo file, SurveyOptions options, Survey survey)
    {
        Survey points = survey.ReadProfileTopography(file, options);
        double left = points.X.Min(), right = points.X.Max();
        if (survey.X.Count(x => x < left || x > right) is > 0 and int beyond)
        {
            Finding.Raise(
                "stations-beyond-topography",
                $"{beyond} of {survey.X.Length} stations lie beyond {file.Name}. The ground there is taken as level.");
        }

        return new Surface(points.X, points.Z!)
        {
            MeshTop = points.MeshTop,
            Facts = [SurveyFacts.OfFile("Topography", file, points.Taken)],
        };
    }
}
