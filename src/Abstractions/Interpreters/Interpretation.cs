using System.Text.Json.Nodes;

namespace Chi2Plugins;

/// <summary>What an <see cref="IInterpreter"/> adds to the results, as plain data. All its text is shown as text.</summary>
public sealed class Interpretation
{
    /// <summary>Sections of report.html.</summary>
    public IReadOnlyList<ReportSection> Sections { get; init; } = [];

    /// <summary>Keys of result.json. They must differ from the host's own.</summary>
    public JsonObject Keys { get; init; } = [];

    /// <summary>Columns of model.csv, with a value for each cell.</summary>
    public IReadOnlyList<ResultColumn> ModelColumns { get; init; } = [];

    /// <summary>Columns of predicted.csv, with a value for each datum.</summary>
    public IReadOnlyList<ResultColumn> DataColumns { get; init; } = [];

    /// <summary>Further files of the results.</summary>
    public IReadOnlyList<ResultFile> Files { get; init; } = [];

    /// <summary>Lines for the terminal, as short titles with plain text.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Summary { get; init; } = [];

    /// <summary>
    /// Where the model is a surface over cells that lie in plan, the height of each. The mesh's axes are then x and y, a mesh of two is
    /// drawn as a map, and this column follows the model's value.
    /// </summary>
    public ResultColumn? Surface { get; init; }

    /// <summary>The main feature of a model of three axes, through which the report cuts it.</summary>
    public Highlight? Highlight { get; init; }

    /// <summary>Directions to draw over the model, in a section or a volume.</summary>
    public IReadOnlyList<Arrow> Arrows { get; init; } = [];
}

/// <summary>Finite values under a name.</summary>
/// <param name="Name">The title of a column, or the heading of a picture.</param>
/// <param name="Values">One for each cell, or for each datum.</param>
public sealed record ResultColumn(string Name, double[] Values);

/// <summary>A text file.</summary>
/// <param name="Name">Letters, digits, '-', '_' and dots, and not the name of another result.</param>
/// <param name="Text">What it holds.</param>
public sealed record ResultFile(string Name, string Text);

/// <summary>A feature of a model.</summary>
/// <param name="Centre">A coordinate for each axis of the mesh.</param>
/// <param name="Top">Its greatest coordinate on the last axis.</param>
/// <param name="Base">Its least.</param>
/// <param name="Peak">Its greatest value, which the colours are scaled to.</param>
public sealed record Highlight(double[] Centre, double Top, double Base, double Peak);

/// <summary>A direction at a place. Each has a coordinate for each axis of the mesh.</summary>
/// <param name="At">The place.</param>
/// <param name="Along">A unit vector.</param>
public sealed record Arrow(double[] At, double[] Along);
