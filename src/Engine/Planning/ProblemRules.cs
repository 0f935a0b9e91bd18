using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>What the stages, the solver and the result files take for granted of a problem.</summary>
internal static class ProblemRules
{
    /// <param name="problem">The problem.</param>
    /// <param name="source">What gave it, such as "problem 'shaw'".</param>
    /// <exception cref="InputException">A rule is broken.</exception>
    public static void Check(ProblemDefinition problem, string source)
    {
        void Require(bool holds, string what)
        {
            if (!holds)
            {
                throw new InputException(
                    $"The {source} did not give {what}. Check its input for extreme values, or report this to its author.");
            }
        }

        int m = problem.Operator.Rows, n = problem.Operator.Columns;
        Require(m > 0 && n > 0 && problem.Mesh.Count == n, "a mesh with one cell for each column of the operator");
        Require(Holds(problem.Data, m, double.IsFinite), "one finite datum for each row of the operator");
        Require(Holds(problem.Sigma, m, IsPositive), "one positive σ for each datum");
        Require(problem.Covariance is not { } c || (c.GetLength(0), c.GetLength(1)) == (m, m), "an m × m covariance");
        Require(Holds(problem.CellWeights, n, IsPositive), "one positive weight for each cell");
        Require(Holds(problem.Truth, n, double.IsFinite), "one finite true value for each cell");
        Require(problem.Stations?.All(axis => axis.Length == m) != false, "one station for each datum");
        Require(Holds(problem.StartingModel, n, double.IsFinite), "one finite starting value for each cell");
        Require(
            Holds(problem.Lower, n, bound => bound < double.PositiveInfinity)
                && Holds(problem.Upper, n, bound => bound > double.NegativeInfinity)
                && (problem.Lower ?? []).Zip(problem.Upper ?? []).All(pair => pair.First <= pair.Second),
            "for each cell, a lower bound that is no greater than its upper one");
        Require(m % Math.Max(1, problem.Components.Count) == 0, "as many data for each component");
        Require(
            problem.DataMesh is not Mesh own || (own.Count == m && own.Axes.Count < 3)
                || (own.Count * problem.Components.Count == m && own.Axes.Count == 1),
            "a data mesh of one or two axes, with a cell for each datum");
        Require(problem.DefaultBounds is not var (lower, upper) || lower < upper, "a default lower bound under its default upper one");
        Require(double.IsFinite(problem.Level ?? 0), "a finite level");
        Require(IsPositive(Math.Abs(problem.Contrast ?? 1)), "a finite contrast other than 0");
        Require(problem.ErrorTerms.All(term => term.DataCount == m), "terms of the errors with a value for each datum");
        Require(problem.ErrorTerms.Count(term => term.Places is not null) <= 1, "at most one correlated term of the errors");
        Require(
            problem.ErrorTerms.DistinctBy(term => term.Name).Count(IsWellNamed) == problem.ErrorTerms.Count,
            "each term of the errors a name of its own, of letters, digits and '-'");
        Require((problem.DataNames?.Count ?? m) == m, "one name for each datum");
        string[] names = [.. problem.JoinedWith.Prepend(problem).Select(set => set.Name).OfType<string>()];
        Require(
            names.Distinct(StringComparer.OrdinalIgnoreCase).Count(DataSetSettings.IsName) == names.Length,
            "each data set a name of its own, of letters, digits, '-' and '_'");
        foreach (ProblemDefinition set in problem.JoinedWith)
        {
            Require(set.Mesh.HasCellsOf(problem.Mesh), "further data sets on its own mesh");
            Require(set.JoinedWith.Count == 0, "all further data sets in the first one's JoinedWith");
            Check(set, source);
        }

        long needed = (long)n * MemoryBudget.SolverBytesPerCell, allowed = MemoryBudget.Bytes;
        if (needed > allowed)
        {
            throw new InputException($"{n} cells need about {needed >> 20} MiB of memory, and there are {allowed >> 20}. Use fewer cells.");
        }
    }

    /// <summary>A term's name heads a column of predicted.csv, unless it is part of the regional field.</summary>
    private static bool IsWellNamed(ErrorTerm term) => term.Name is [char first, ..] and not Weights.White && char.IsAsciiLetter(first)
        && term.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
        && (term.IsRegional || !Tables.DataTitles.Contains(term.Name));

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static bool Holds(double[]? values, int count, Predicate<double> test) =>
        values is null || (values.Length == count && Array.TrueForAll(values, test));
}
