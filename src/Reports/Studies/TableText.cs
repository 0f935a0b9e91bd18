using System.Text.RegularExpressions;

namespace Chi2Plugins.Reports;

/// <summary>Tables to paste into a manuscript. Labels stay text, whatever they hold.</summary>
internal static partial class TableText
{
    public static string Markdown(IEnumerable<StudyTable> tables) => string.Join('\n', tables.Select(table => $"""
        ## {table.Title}

        {table.Note}

        {MarkdownRow(table.Headings.Select(heading => new StudyCell(heading)))}
        |{string.Concat(table.Headings.Select((_, column) => column < table.LabelColumns ? " :-- |" : " --: |"))}
        {string.Join('\n', table.Rows.Select(MarkdownRow))}

        """));

    public static string Latex(IEnumerable<StudyTable> tables) => "% Needs \\usepackage{booktabs,longtable}.\n" + string.Concat(tables.Select(table => $$"""

        \begin{longtable}{{{new string('l', table.LabelColumns).PadRight(table.Headings.Length, 'r')}}}
        \caption{{{EscapeLatex($"{table.Title}. {table.Note}")}}} \\
        \toprule
        {{LatexRow(table.Headings.Select(heading => new StudyCell(heading)))}}
        \midrule
        \endhead
        {{string.Join('\n', table.Rows.Select(LatexRow))}}
        \bottomrule
        \end{longtable}

        """));

    private static string MarkdownRow(IEnumerable<StudyCell> cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell.IsBold ? $"**{EscapeMarkdown(cell.Text)}**" : EscapeMarkdown(cell.Text)))} |";

    private static string LatexRow(IEnumerable<StudyCell> cells) =>
        string.Join(" & ", cells.Select(cell => cell.IsBold ? $@"\textbf{{{EscapeLatex(cell.Text)}}}" : EscapeLatex(cell.Text))) + @" \\";

    private static string EscapeMarkdown(string text) => string.Concat(text.Select(letter => letter switch
    {
        '\\' or '`' or '*' or '_' or '[' or ']' or '<' or '>' or '|' or '&' or '~' or '$' => $@"\{letter}",
        _ => char.IsControl(letter) ? " " : letter.ToString(),
    }));

    private static string EscapeLatex(string text) => Superscripts().Replace(
        string.Concat(text.Select(LatexLetter)),
        run => $"$^{{{string.Concat(run.Value.Select(letter => "-0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(letter, StringComparison.Ordinal)]))}}}$");

    private static string LatexLetter(char letter) => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",

        // At the start of a row, these would be read as part of the line break before them.
        '[' or '*' => $"{{{letter}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' or '>' or '|' => $"${letter}$",
        '−' => "$-$",
        '–' => "--",
        '×' => @"$\times$",
        'α' => @"$\alpha$",
        'η' => @"$\eta$",
        'θ' => @"$\theta$",
        'σ' => @"$\sigma$",
        'χ' => @"$\chi$",
        _ => char.IsControl(letter) ? " " : letter.ToString(),
    };

    [GeneratedRegex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    private static partial Regex Superscripts();
}
