using Chi2Plugins.Geophysics;
using static System.FormattableString;

namespace Chi2Plugins.Engine;

/// <summary>Names the data that look like mistakes.</summary>
internal static class SuspectReadings
{
    private const int MostNamed = 50;

    /// <summary>A residual of this many times the usual one is no noise.</summary>
    private const double Suspect = 6;

    /// <summary>How far each reading of a survey is off, as its neighbours show; 0 for most.</summary>
    public static double[] InSurvey(ProblemDefinition survey) =>
        [.. survey.Blocks.SelectMany(block => BuddyCheck.Deviations(survey.Places!, survey.Data[block], survey.Sigma?[block]))];

    /// <summary>For data that have no places: the weighted residuals that stand far out from the rest, and 0 for the others.</summary>
    public static double[] InResiduals(double[] weighted)
    {
        double usual = Math.Max(1, weighted.Select(Math.Abs).Order().ElementAt(weighted.Length * 9 / 10) / 1.645);
        return Array.ConvertAll(weighted, residual => Math.Abs(residual) > Suspect * usual ? residual : 0);
    }

    public static void Raise(ProblemDefinition problem, double[] deviations, bool isRobust)
    {
        int[] suspects =
            [.. Enumerable.Range(0, deviations.Length).Where(i => deviations[i] != 0).OrderByDescending(i => Math.Abs(deviations[i]))];
        if (suspects.Length == 0)
        {
            return;
        }

        string Name(int i) => Invariant($"{problem.DataNames?[i] ?? $"datum {i + 1}"} by {deviations[i]:+0;-0}σ");
        string names = string.Join("; ", suspects.Take(MostNamed).Select(Name))
            + (suspects.Length > MostNamed ? $"; and {suspects.Length - MostNamed} more, which predicted.csv marks" : "");
        Finding.Raise("outliers", $"{(suspects.Length == 1 ? "One reading departs" : $"{suspects.Length} readings depart")} from what the "
            + $"others predict: {names}. "
            + (isRobust ? "The misfit gives such readings little weight." : "Correct or remove any that is wrong, or use --misfit huber."));
    }
}
