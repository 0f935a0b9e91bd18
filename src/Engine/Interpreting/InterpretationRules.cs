namespace Chi2Plugins.Engine;

/// <summary>What the result files and the report take for granted of an interpreter. Each test gives what is wrong, or null.</summary>
internal static class InterpretationRules
{
    public static string? FaultIn(double[]? deviations, ProblemDefinition problem) =>
        deviations is null || Holds(deviations, problem.Data.Length) ? null : "Screen must give one finite number for each datum, or null.";

    /// <param name="own">What the interpreter gave.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="earlier">What those before it gave.</param>
    public static string? FaultIn(Interpretation? own, ProblemDefinition problem, Interpretation earlier)
    {
        if (own is null)
        {
            return "Interpret gave null. Give new Interpretation() where there is nothing to add.";
        }

        return FaultInKeys(own, earlier)
            ?? FaultInColumns(CellColumns(own), problem.Mesh.Count, "cell", [.. Tables.ModelTitles, .. CellColumns(earlier).Select(NameOf)])
            ?? FaultInColumns(
                own.DataColumns, problem.Data.Length, "datum", [.. Tables.DataTitlesOf(problem), .. earlier.DataColumns.Select(NameOf)])
            ?? FaultInFiles(
                own.Files, new(InversionFiles.Names.Concat(earlier.Files.Select(file => file.Name)), StringComparer.OrdinalIgnoreCase))
            ?? FaultInPlaces(own, problem.Mesh)
            ?? own.Sections.SelectMany(section => section.Parts, (section, part) => FaultIn(part, problem.Mesh) is string fault
                ? $"In the section '{section.Heading}', {fault}"
                : null).FirstOrDefault(fault => fault is not null);
    }

    private static string NameOf(ResultColumn column) => column.Name;

    private static IEnumerable<ResultColumn> CellColumns(Interpretation interpretation) =>
        interpretation.Surface is null ? interpretation.ModelColumns : interpretation.ModelColumns.Append(interpretation.Surface);

    private static bool Holds(double[] values, int count) => values.Length == count && Array.TrueForAll(values, double.IsFinite);

    private static string? FaultInKeys(Interpretation own, Interpretation earlier)
    {
        foreach ((string key, System.Text.Json.Nodes.JsonNode? value) in own.Keys)
        {
            if (InversionFiles.Keys.Contains(key) || earlier.Keys.ContainsKey(key))
            {
                return $"result.json has a key '{key}' already. Rename it.";
            }

            try
            {
                value?.ToJsonString();
            }
            catch (ArgumentException)
            {
                return $"The key '{key}' holds a number that is not finite. Give null in its place.";
            }
        }

        return null;
    }

    private static string? FaultInColumns(IEnumerable<ResultColumn> columns, int count, string row, HashSet<string> taken)
    {
        foreach (ResultColumn column in columns)
        {
            if (string.IsNullOrWhiteSpace(column.Name) || column.Name.Any(char.IsControl) || !taken.Add(column.Name))
            {
                return $"'{column.Name}' cannot be the title of a column, or is taken. Rename it.";
            }

            if (!Holds(column.Values, count))
            {
                return $"The column '{column.Name}' must have one finite value for each {row}.";
            }
        }

        return null;
    }

    private static string? FaultInFiles(IEnumerable<ResultFile> files, HashSet<string> taken)
    {
        static bool IsPlain(string name) => name is [not '.', ..] and [.., not '.'] and { Length: < 100 }
            && name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.');
        return files.FirstOrDefault(file => !IsPlain(file.Name) || !taken.Add(file.Name)) is ResultFile faulty
            ? $"'{faulty.Name}' cannot be the name of a file, or is taken. Rename it."
            : null;
    }

    private static string? FaultInPlaces(Interpretation own, Mesh mesh) =>
        own.Surface is not null && mesh.Axes.Count > 2 ? "A Surface needs a mesh of one or two axes."
        : own.Highlight is Highlight main && !Holds([.. main.Centre, main.Top, main.Base, main.Peak], mesh.Axes.Count + 3)
            ? "The Highlight must be finite, with a coordinate for each axis of the mesh."
        : !own.Arrows.All(arrow => Holds(arrow.At, mesh.Axes.Count) && Holds(arrow.Along, mesh.Axes.Count))
            ? "Each arrow must be finite, with a coordinate for each axis of the mesh."
        : null;

    private static string? FaultIn(ReportPart? part, Mesh mesh) => part switch
    {
        null => "a part is null. Leave it out.",
        ReportTable table when table.Rows.Any(row => row.Length != table.Headings.Count) => "each row must have a cell for each heading.",
        ReportPlot plot => FaultIn(plot.Series),
        ReportMap map when map.Fields.Count == 0 || !map.Fields.All(field => Holds(field.Values, mesh.Count)) =>
            "a map needs fields with one finite value for each cell.",
        ReportMap map => FaultIn(map.Marks),
        _ => null,
    };

    private static string? FaultIn(IEnumerable<PlotSeries> all) =>
        all.All(series => series.Y.Length == series.X.Length && (series.FillTo ?? series.Y).Length == series.X.Length)
            ? null
            : "each series must have as many places upward as across.";
}
