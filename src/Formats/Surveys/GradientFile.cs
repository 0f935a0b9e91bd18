namespace Chi2Plugins.Formats;

/// <summary>Reads the components of a survey of gravity gradients, each as a survey at the same stations.</summary>
internal static class GradientFile
{
    /// <param name="file">A table with a column for each component, or any survey of one.</param>
    /// <param name="options">They may choose one column.</param>
    /// <param name="wanted">The components that the user named; none for all that the file's titles name.</param>
    public static (string Component, Survey Survey)[] Read(FileInfo file, SurveyOptions options, string[] wanted)
    {
        string[] named = [.. wanted.Select(name => DataTitles.ComponentIn(Heading.Parse(name)) ?? throw new InputException(
            $"Problem:Components: '{Table.Shorten(name)}' is no component. "
                + "Use gxx, gxy, gxz, gyy, gyz, gzz, or gnn, gne, gnd, gee, ged, gdd, guv.")).Distinct()];
        Grid? grid = GridFile.TryRead(file, options.ValueColumn);
        Table? table = grid is null && options.Data is not null && UbcSurveyFile.TryOpen(file) is null ? Table.Read(file) : null;
        (string Component, int Column)[] titled = table is null ? [] : Titled(table, options, named);
        if (titled.Length > 0 && named.Length <= titled.Length)
        {
            int[] all = Array.ConvertAll(titled, each => each.Column);
            SurveyColumns[] found =
                Array.ConvertAll(all, column => MapColumns.Find(table!, file, options, options.NorthingColumn, Anomaly.Gradient, column));
            int[] shared = [.. all, .. found.Select(columns => columns.Sigma).OfType<int>().Where(column => !table!.IsBlank(column))];
            (found[0] with { Others = shared }).NoteUnusedColumns(table!, file);
            return [.. titled.Zip(found, (each, columns) => (
                each.Component, new SurveyTable(table!, columns with { Others = shared }, file, options)
                    .Read(Anomaly.Gradient, isMap: true)))];
        }

        Survey survey = Survey.ReadMap(file, options, options.NorthingColumn, Anomaly.Gradient);
        named = named.Length == 0 && grid is not null && DataTitles.ComponentIn(SurveyGrid.TitleOf(grid)) is string own ? [own] : named;
        return named.Length == 1 || (named.Length > 1 && survey.Values is null) ? Array.ConvertAll(named, component => (component, survey))
            : throw new InputException(
                $"{file} does not say which component of the gradient is which. Title its columns gzz, gxz and so on, or name the one "
                + "that it holds with --set Problem:Components=gzz.");
    }

    private static (string Component, int Column)[] Titled(Table table, SurveyOptions options, string[] named)
    {
        IEnumerable<int> columns = options.ValueColumn is null ? table.NumericColumns : [table.Choose(options.ValueColumn)];
        (string Component, int Column)[] titled = [.. columns.Where(column => DataTitles.AnomalyIn(table.Title(column)) == Anomaly.Gradient)
            .Select(column => (Component: DataTitles.ComponentIn(table.Title(column)) ?? "", column))
            .Where(each => each.Component.Length > 0 && (named.Length == 0 || named.Contains(each.Component)))];
        return titled.GroupBy(each => each.Component).FirstOrDefault(same => same.Count() > 1) is not { } twice ? titled
            : throw table.Fault(0, $"{string.Join(" and ", twice.Select(each => table.Describe(each.Column)))} are both {twice.Key}. "
                + "Remove one, or choose one with --column.");
    }
}
