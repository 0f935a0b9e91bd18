namespace Chi2Plugins.Reports;

/// <summary>All that the report of a study shows: a grid of cases, with the compared methods as its columns.</summary>
internal sealed record StudyReport
{
    public required string Title { get; init; }

    /// <summary>The names of the axes that tell the rows apart.</summary>
    public required string[] RowAxes { get; init; }

    public required string ComparedAxis { get; init; }

    /// <summary>The labels of the compared axis, as headings.</summary>
    public required string[] Methods { get; init; }

    public required StudyRow[] Rows { get; init; }

    public required int Draws { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>The text of config.json.</summary>
    public required string Configuration { get; init; }

    public IEnumerable<CaseSummary> Cases => Rows.SelectMany(row => row.Cases);

    public bool HasErrors => Cases.Any(each => each.Error.Count > 0);

    /// <summary>A label that makes sense alone: a bare number gains its axis's name, as in "Order 2".</summary>
    public static string Qualify(string axis, string label) => label.Any(char.IsLetter) ? label : $"{axis.Split(':')[^1]} {label}";
}

/// <summary>Cases that differ only in the method.</summary>
/// <param name="Labels">One for each of <see cref="StudyReport.RowAxes"/>.</param>
/// <param name="Cases">One for each method.</param>
internal sealed record StudyRow(string[] Labels, CaseSummary[] Cases)
{
    /// <summary>The case with the least mean error among those with the fewest failures; null if there is nothing to compare.</summary>
    public CaseSummary? Best { get; } =
        Cases.Length > 1
            ? Cases.Where(each => each is { Error.Count: > 0, IsYardstick: false })
                .OrderBy(each => each.Failed).ThenBy(each => each.Error.Mean).FirstOrDefault()
            : null;

    /// <summary>Whether a case is the best, or ties with it exactly.</summary>
    public bool IsBest(CaseSummary each) => Best is not null && each.Failed == Best.Failed && each.Error.Mean == Best.Error.Mean;
}

/// <summary>The figures of one case over its draws.</summary>
internal sealed record CaseSummary
{
    /// <summary>Whether its α was chosen with the truth in view, so that it does not compete.</summary>
    public bool IsYardstick { get; init; }

    /// <summary>How many runs gave a model.</summary>
    public int Runs { get; init; }

    public int Failed { get; init; }

    /// <summary>How many runs ended with an α that the guard held up.</summary>
    public int Guarded { get; init; }

    public int Unconverged { get; init; }

    public required Sample Error { get; init; }

    public required Sample Alpha { get; init; }

    public required Sample Steps { get; init; }

    public required Sample Misfit { get; init; }

    public required Sample InferredSigma { get; init; }

    public ExampleModel? Example { get; init; }
}

/// <summary>The model of a case's first draw, and its relative error.</summary>
internal sealed record ExampleModel(ModelSpace Space, double[] Values, double? Error);

/// <summary>What it takes to draw a problem's models. It leaves out the operator, which can be large.</summary>
internal sealed record ModelSpace(Mesh Mesh, Quantity Quantity, double[]? Truth, double[][]? Stations);
