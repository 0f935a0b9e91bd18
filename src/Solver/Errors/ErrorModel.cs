namespace Chi2Plugins.Solver;

/// <summary>The data's errors: white noise, and some terms with their sizes.</summary>
/// <param name="White">The standard deviation of the white noise, at the datum where it is least.</param>
/// <param name="Terms">The terms that the data need.</param>
internal sealed record ErrorModel(double White, SizedTerm[] Terms)
{
    /// <summary>Whether the white noise is only the least that may be inferred.</summary>
    public bool IsAtFloor { get; init; }

    /// <summary>The terms that were sought, those that have faded included.</summary>
    public ErrorTerm[] Offered { get; init; } = [];

    public ErrorModel Times(double factor) =>
        this with { White = factor * White, Terms = Array.ConvertAll(Terms, sized => sized with { Size = factor * sized.Size }) };

    public SizedTerm? Correlated => Array.Find(Terms, each => each.Term.Places is not null);
}

/// <summary>A term of the errors, with its size.</summary>
/// <param name="Term">The term.</param>
/// <param name="Size">Its standard deviation, in the data's unit.</param>
/// <param name="Length">If it is correlated, its length.</param>
internal sealed record SizedTerm(ErrorTerm Term, double Size, double Length = 0);
