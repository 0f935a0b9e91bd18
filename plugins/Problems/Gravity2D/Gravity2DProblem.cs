using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>A gravity profile over a vertical section of rectangles that are endless along strike.</summary>
[Problem("gravity2d", "A gravity profile over a 2D section of density contrast.")]
internal sealed class Gravity2DProblem : IRecognizableProblem, IConfigurable<Gravity2DOptions>
{
    public Gravity2DOptions Options { get; } = new();

    public Recognition Recognize() => SurveyKinds.Recognize(Options) == SurveyKind.Profile ? Recognition.Possible : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        Survey survey = Survey.ReadProfile(SurveyFile(), Options);
        Surface ground = Options.Topography is null
            ? new Surface(survey.X, survey.Z ?? new double[survey.X.Length])
            : ReadTopography(Options.Topography, survey);
        double[] x = survey.X, z = survey.Z ?? Array.ConvertAll(x, ground.ElevationAt);
        Mesh mesh = Section.Build(Options, x, ground);
        Check(mesh, ground, x, z);

        double[]? truth = Options.Truth is null ? null : ModelFile.Read(Options.Truth, mesh);
        MatrixOperator matrix = RectangleKernel.Assemble(mesh, x, z, cancellation);
        double[] data = survey.Values ?? new double[x.Length];
        if (Options.Bodies is not null && truth is null)
        {
            (double[] exact, truth) = Rectangles.Read(Options.Bodies, mesh, x, z, cancellation);
            data = survey.Values ?? exact;
        }
        else if (survey.Values is null)
        {
            matrix.Apply(truth!, data);
        }

        return new ProblemDefinition
        {
            Operator = matrix,
            Mesh = mesh,
            Data = data,
            Sigma = survey.Sigma ?? Options.ResolveSigma(data),
            CellWeights = [.. Enumerable.Range(0, mesh.Count).Select(cell => Math.Pow(Depth(mesh, ground, cell), -Options.DepthExponent))],
            Truth = truth,
            Synthetic = survey.Values is null ? new SyntheticSurvey(data) : null,
            Stations = [x, z],
            ExpectsCompactBodies = true,
            DataQuantity = new Quantity("Gravity anomaly", "mGal"),
            ModelQuantity = new Quantity("Density contrast", "g/cc"),
        };
    }

    // At least half the cell's height, so that a cell that the ground cuts is weighted like one just under it.
    private static double Depth(Mesh mesh, Surface ground, int cell) =>
        Math.Max(ground.ElevationAt(mesh.Centre(cell, 0)) - mesh.Centre(cell, 1), mesh.Width(cell, 1) / 2);

    private static void Check(Mesh mesh, Surface ground, double[] x, double[] z)
    {
        if (x.Count(distance => mesh.Axes[0].Locate(distance) < 0) is > 0 and int outside)
        {
            Finding.Raise(
                "stations-outside-mesh",
                $"{outside} of {x.Length} stations lie beyond the ends of the mesh. Check its extent and the unit of length.");
        }

        double allowance = mesh.Axes[1].Width(0) / 10;
        if (Enumerable.Range(0, x.Length).Count(i => z[i] < ground.ElevationAt(x[i]) - allowance) is > 0 and int buried)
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

    private FileInfo SurveyFile() => Options is { Truth: not null, Bodies: not null }
        ? throw new InputException("Problem:Truth and Problem:Bodies both give the true model. Keep one.")
        : Options.SurveyFile(hasModel: (Options.Truth ?? Options.Bodies) is not null);

    private Surface ReadTopography(FileInfo file, Survey survey)
    {
        Survey points = survey.ReadProfileTopography(file, Options);
        double left = points.X.Min(), right = points.X.Max();
        if (survey.X.Count(x => x < left || x > right) is > 0 and int beyond)
        {
            Finding.Raise(
                "stations-beyond-topography",
                $"{beyond} of {survey.X.Length} stations lie beyond {file.Name}. The ground there is taken as level.");
        }

        return new Surface(points.X, points.Z!);
    }
}
