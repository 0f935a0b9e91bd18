namespace Chi2Plugins;

/// <summary>A section of a report.</summary>
/// <param name="Heading">Its heading.</param>
/// <param name="Parts">What it holds, in order.</param>
public sealed record ReportSection(string Heading, params IReadOnlyList<ReportPart> Parts)
{
    /// <summary>Where it stands.</summary>
    public SectionPlace Place { get; init; }
}

/// <summary>Where a <see cref="ReportSection"/> stands.</summary>
public enum SectionPlace
{
    /// <summary>Between the pictures of the model and those of the fit.</summary>
    AfterModel,

    /// <summary>First, under the warnings.</summary>
    BeforeModel,

    /// <summary>In place of the host's pictures of the model.</summary>
    InPlaceOfModel,
}

/// <summary>Text, a table, some headlines or a figure.</summary>
public abstract class ReportPart
{
    private protected ReportPart()
    {
    }

    /// <summary>A number as the rest of the report prints it, to so many significant digits.</summary>
    public static string Format(double value, int digits = 4) => Numbers.Format(value, digits);
}

/// <summary>A paragraph.</summary>
public sealed class ReportText(string text) : ReportPart
{
    /// <summary>Its words.</summary>
    public string Text => text;

    /// <summary>Whether it is set small, as the key to a table is.</summary>
    public bool IsSmall { get; init; }
}

/// <summary>A table of figures.</summary>
public sealed class ReportTable(IEnumerable<string> headings, IEnumerable<string[]> rows) : ReportPart
{
    /// <summary>The title of each column.</summary>
    public IReadOnlyList<string> Headings { get; } = [.. headings];

    /// <summary>The rows, each with a cell for each heading.</summary>
    public IReadOnlyList<string[]> Rows { get; } = [.. rows];
}

/// <summary>A row of large numbers.</summary>
public sealed class ReportHeadlines(params IEnumerable<ReportHeadline> headlines) : ReportPart
{
    /// <summary>The numbers.</summary>
    public IReadOnlyList<ReportHeadline> Headlines { get; } = [.. headlines];
}

/// <summary>A large number.</summary>
/// <param name="Label">What it is, above it.</param>
/// <param name="Value">The number.</param>
/// <param name="Meaning">What it means, beneath it.</param>
public sealed record ReportHeadline(string Label, string Value, string Meaning);
