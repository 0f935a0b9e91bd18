namespace Chi2Plugins.Reports;

/// <summary>Every pass of the solver, and what became of it.</summary>
internal static class PassTable
{
    /// <summary>The section; nothing where one pass is the whole run, since its history tells all.</summary>
    public static Html Of(IReadOnlyList<Pass> passes)
    {
        if (passes.Count < 2)
        {
            return new Html();
        }

        Html table = Page.Table(["Pass", "Stage", "For", "Steps", "χ²/m", "Kept", "Why"], passes.Select(Row));
        Html scrolling = $"""<div class="wide passes">{table}</div>""";
        return Page.Section("Passes", scrolling);
    }

    private static string[] Row(Pass pass, int index) =>
    [
        Numbers.Format(index + 1, 7),
        pass.Stage,
        string.Join(" · ", new[] { string.Join(" + ", pass.DataSets), pass.Purpose }.Where(part => part.Length > 0)),
        Numbers.Format(pass.Steps, 7),
        Numbers.Format(pass.MisfitPerDatum, 3),
        pass.Kept ? "Yes" : "No",
        pass.Reason,
    ];
}
