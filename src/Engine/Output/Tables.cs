using Chi2Plugins.Formats;
using Chi2Plugins.Reports;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>Writes models and data as CSV.</summary>
internal static class Tables
{
    /// <summary>The host's own columns of model.csv and model.vtr.</summary>
    public static readonly string[] ModelTitles =
        ["index", "x", "y", "z", "value", "dx", "dy", "dz", "truth", "resolution_linearized", "sd_linearized", "doi"];

    /// <summary>Those of predicted.csv.</summary>
    public static readonly string[] DataTitles =
        ["index", "x", "y", "z", "observed", "predicted", "sigma", "residual", "weighted_residual", "regional", "row", "name"];

    /// <summary>Those, and any that the terms of a problem's errors may add.</summary>
    public static IEnumerable<string> DataTitlesOf(ProblemDefinition problem) =>
        DataTitles.Concat(problem.ErrorTerms.Where(term => !term.IsRegional).Select(term => term.Name))
            .Concat(problem.Reductions.Select(column => column.Name));

    public static void WriteModel(string path, InversionResult result)
    {
        (Mesh mesh, ResultColumn? surface) = (result.Problem.Mesh, result.Interpretation.Surface);
        string[] axes = surface is null ? AxisNames(mesh.Axes.Count) : AxisNames(3)[..mesh.Axes.Count];
        bool isIndexed = axes.Length == 1 && surface is null;
        List<Column> columns = isIndexed ? [Index] : [.. axes.Select((name, axis) => new Column(name, cell => mesh.Centre(cell, axis)))];
        columns.AddRange(Models(result).SelectMany(field => Of(field.Name, field.Values)));
        columns.AddRange(surface is null ? [] : Of(surface.Name, surface.Values));
        columns.AddRange(isIndexed ? [] : axes.Select((name, axis) => new Column("d" + name, cell => mesh.Width(cell, axis))));
        columns.AddRange(BesideModel(result).SelectMany(field => Of(field.Name, field.Values)));
        columns.AddRange(isIndexed ? Coordinates(mesh) : []);
        Write(path, mesh.Count, columns);
    }

    /// <summary>The model of each property.</summary>
    public static IEnumerable<(string Name, double[] Values)> Models(InversionResult result) =>
        result.Properties.DefaultIfEmpty((Name: "value", First: result)).Select(each => (each.Name, each.First.Solution.Model));

    /// <summary>What is known of each cell besides its value. Of several properties, each name ends in that of its own.</summary>
    public static IEnumerable<(string Name, double[] Values)> BesideModel(InversionResult result)
    {
        if (result.Properties is [_, _, ..] properties)
        {
            return properties.SelectMany(each => BesideModel(each.First), (each, field) => ($"{field.Name}_{each.Name}", field.Values));
        }

        (string Name, double[]? Values)[] fields =
        [
            ("truth", result.Problem.Truth),
            ("resolution_linearized", result.Solution.Appraisal?.Resolution),
            ("sd_linearized", result.Solution.Appraisal?.StandardDeviation),
            ("doi", result.Solution.Appraisal?.Doi),
            .. result.Interpretation.ModelColumns.Select(column => (column.Name, column.Values)),
        ];
        return fields.Where(field => field.Values is not null).Select(field => (field.Name, field.Values!));
    }

    public static void WritePredicted(string path, InversionResult result) => WriteData(
        path,
        result.Problem,
        [
            .. Of("observed", result.Problem.Data),
            .. Of("predicted", result.Solution.Predicted),
            .. Of("sigma", result.Problem.Sigma),
            new("residual", i => result.Problem.Data[i] - result.Solution.Predicted[i]),
            .. Of("weighted_residual", result.MisfitPerDatum is null ? null : result.Solution.WeightedResiduals),
            .. Of("regional", result.Solution.Regional),
            .. result.Solution.Parts.Concat(result.Problem.Reductions).Concat(result.Interpretation.DataColumns)
                .SelectMany(column => Of(column.Name, column.Values)),
        ],
        namesData: true);

    /// <summary>Writes the last step's functions of α, with the estimator's own where it gave one that is finite.</summary>
    public static void WriteCurve(string path, Solution solution)
    {
        double[] alphas = SolverFigures.Alphas(solution.Spectrum, solution.Alpha);
        Func<double, double>? criterion = solution.Curve?.Value;
        alphas = Array.FindAll(alphas, alpha => double.IsFinite(criterion?.Invoke(alpha) ?? 0));
        Column[] Along(string name, Func<double, double>? function) => function is null ? [] : [new(name, i => function(alphas[i]))];
        Write(path, alphas.Length, [
            .. Of("alpha", alphas), .. Along("criterion", criterion), .. Along("misfit", solution.Spectrum.Misfit),
            .. Along("penalty", solution.Spectrum.Penalty), .. Along("trace", solution.Spectrum.Trace)]);
    }

    /// <summary>Writes synthetic data in a form that can be inverted as it is.</summary>
    public static void WriteForward(string path, ProblemDefinition problem) =>
        WriteData(path, problem, [.. Of("predicted", problem.Data), .. Of("sigma", problem.Sigma)]);

    private static Column Index => new("index", i => i);

    private static string[] AxisNames(int count) => count switch { 1 => ["x"], 2 => ["x", "z"], _ => ["x", "y", "z"] };

    /// <summary>The coordinates of each cell, unless they only repeat its index.</summary>
    private static IEnumerable<Column> Coordinates(Mesh? mesh) => mesh is null or { IsIndexed: true, Axes.Count: 1 } ? []
        : AxisNames(mesh.Axes.Count).Select((name, axis) => new Column(name, cell => mesh.Centre(cell, axis)));

    private static Column[] Of(string name, double[]? values) => values is null ? [] : [new(name, i => values[i])];

    private static void WriteData(string path, ProblemDefinition problem, Column[] values, bool namesData = false)
    {
        IEnumerable<Column> place = problem.Stations is double[][] stations
            ? AxisNames(stations.Length).Zip(stations, Of).SelectMany(one => one)
            : [Index];
        IEnumerable<Column> own = problem.Components is [] ? values : problem.Components.Zip(problem.Blocks).SelectMany(
            _ => values, (component, column) =>
                new Column($"{column.Name}_{component.First}", i => column.Value(component.Second.Start.Value + i)));
        List<Column> columns = [.. place, .. own, .. problem.Stations is null ? Coordinates(problem.DataMesh) : []];
        columns.AddRange(namesData && problem.Origin is DataOrigin origin ? [new("row", i => origin.Rows[i])] : []);

        // A survey's names are for messages, and hold more than the file's labels.
        (int rows, bool isSurvey) = (problem.Blocks[0].End.Value, problem.SamplesField || problem.Origin is not null);
        if (namesData && (problem.Origin?.Labels ?? (isSurvey ? null : problem.DataNames)) is { } names)
        {
            CsvFile.Write(path, [.. columns.Select(column => column.Name), "name"], Enumerable.Range(0, rows)
                .Select(object?[] (i) => [.. columns.Select(column => column.Value(i)), names[i]]));
            return;
        }

        Write(path, rows, columns);
    }

    private static void Write(string path, int rows, List<Column> columns) =>
        CsvFile.WriteNumbers(path, columns.Select(column => column.Name), rows, [.. columns.Select(column => column.Value)]);

    private sealed record Column(string Name, Func<int, double> Value);
}
