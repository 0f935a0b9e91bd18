using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>The data of all the surveys of one property that a network can be shown, one after another.</summary>
internal sealed class Readings
{
    private readonly Problem[] sets;
    private readonly bool[] isSound;

    public Readings(Problem problem)
    {
        sets = [.. SetsOf(problem)];
        SurveyLayout[] layouts = Array.ConvertAll(sets, set => SurveyLayout.Of(set.Forward.Operator)!);
        Layout = layouts[0] with { Channels = [.. layouts.SelectMany(layout => layout.Channels)] };
        isSound = [.. sets.SelectMany(set => set.Data.Values.Select((_, datum) => IsSound(set, datum)))];
    }

    public SurveyLayout Layout { get; }

    public static IEnumerable<Problem> SetsOf(Problem problem) =>
        problem.Companions.Prepend(problem).Where(set => SurveyLayout.Of(set.Forward.Operator) is not null);

    /// <summary>What some model and any trend leave of them.</summary>
    public double[] Less(double[] model) => [.. sets.SelectMany(set => Less(model, set))];

    /// <summary>Those of some data that are sound and wanted, with their layout.</summary>
    public (SurveyLayout Layout, double[] Data) Where(double[] data, Func<int, bool> isWanted) =>
        Layout.Where(data, datum => isSound[datum] && isWanted(datum));

    private static bool IsSound(Problem set, int datum) => (set.Data.Suspicions?[datum] ?? 0) == 0;

    private static double[] Less(double[] model, Problem set)
    {
        double[] Sound(double[] values) => [.. values.Select((value, datum) => IsSound(set, datum) ? value : 0)];

        var response = new double[set.Data.Values.Length];
        if (model.AsSpan().ContainsAnyExcept(0.0))
        {
            set.Forward.Operator.Apply(model, response);
        }

        List<double[]> trend = [];
        foreach (double[] shape in set.Data.Trend?.Shapes.Select(Sound) ?? [])
        {
            double whole = Vectors.Norm(shape);
            Vectors.Orthogonalize(shape, trend);
            trend.AddRange(Vectors.Norm(shape) > 1e-6 * whole ? [Vectors.Scaled(shape, 1 / Vectors.Norm(shape))] : []);
        }

        double[] rest = Sound(Vectors.Difference(set.Data.Values, response));
        Vectors.Orthogonalize(rest, trend);
        return rest;
    }
}
