namespace Chi2Plugins;

/// <summary>The data's errors: white noise, and some terms with their sizes.</summary>
/// <param name="White">The standard deviation of the white noise, at the datum where it is least.</param>
/// <param name="Terms">The terms that the data need.</param>
public sealed record ErrorModel(double White, SizedTerm[] Terms)
{
    /// <summary>Whether the white noise is only the least that may be inferred.</summary>
    public bool IsAtFloor { get; init; }

    /// <summary>A factor on each datum's weight, which is next to nothing for a bad reading; null if all are 1.</summary>
    public double[]? Factors { get; init; }

    /// <summary>The terms that were sought, those that the data do not need included.</summary>
    public IReadOnlyList<ErrorTerm> Sought { get; init; } = [];

    /// <summary>The standard deviation of the errors, apart from the regional field.</summary>
    public double LocalSize =>
        Terms.Where(sized => !sized.Term.IsRegional).Aggregate(White, (size, sized) => double.Hypot(size, sized.Size));

    /// <summary>The term that is correlated between places, if there is one.</summary>
    public SizedTerm? Correlated => Array.Find(Terms, sized => sized.Term.Places is not null);
}

/// <summary>A term of the errors, with its size.</summary>
/// <param name="Term">The term.</param>
/// <param name="Size">Its standard deviation, in the data's unit.</param>
/// <param name="Length">If it is correlated, its length.</param>
public sealed record SizedTerm(ErrorTerm Term, double Size, double Length = 0);
