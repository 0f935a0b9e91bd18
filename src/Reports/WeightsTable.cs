using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>The weights that were chosen besides α.</summary>
internal static class WeightsTable
{
    public const string PartsCaption = "The parts of the data that were put down to errors, besides white noise and any regional field.";

    public static Html Of(Solution solution, Quantity data, string lengthUnit)
    {
        string Meaning(string name, double weight) =>
            name != Weights.White && solution.Errors?.Sought.Any(term => term.Name == name) != true ? "Its weight in the penalty"
            : weight == 0 ? "The data do not need it"
            : (data with { Name = "Its standard deviation" }).ToString()
                + (solution.Errors!.Correlated is SizedTerm sized && sized.Term.Name == name
                    ? $", over a length of {Numbers.Format(sized.Length, 3)} {lengthUnit}".TrimEnd()
                    : "");

        return Page.Table(
            ["Term", "Size", "Meaning"],
            solution.Weights.Select(string[] (pair) => [pair.Key, Numbers.Format(pair.Value, 3), Meaning(pair.Key, pair.Value)]));
    }
}
