using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>What a survey's errors may hold besides white noise. Each component of the data has terms of its own, alike in size.</summary>
internal static class SurveyErrors
{
    /// <summary>Fewer stations than this cannot tell the terms from each other, or from a body.</summary>
    public const int FewestStations = 12;

    /// <summary>Whitening takes the cube of their number.</summary>
    private const int MostOffsets = 2000;

    /// <summary>The length of the regional field's correlation, in widths of the survey.</summary>
    private const double RegionalLength = 3;

    /// <summary>Correlated errors differ from bodies only in being alike everywhere, which takes about so many patches to show.</summary>
    private const double FewestPatches = 64;

    /// <param name="plan">The stations' coordinates in plan.</param>
    /// <param name="lines">The line of each station; null if there are none.</param>
    /// <param name="isGradient">Whether the field is a derivative of gravity, as a magnetic one is in effect.</param>
    /// <param name="components">How many quantities were measured at each station.</param>
    public static ErrorTerm[] Of(double[][] plan, int[]? lines, bool isGradient, int components = 1)
    {
        int count = plan[0].Length;
        double width = plan.Max(axis => axis.Max() - axis.Min());
        if (count < FewestStations || width == 0)
        {
            return [];
        }

        double[] Within(int component, double[] shape) =>
            [.. new double[component * count], .. shape, .. new double[(components - component - 1) * count]];
        double[][] OfEach(List<double[]> shapes) => [.. Enumerable.Range(0, components).SelectMany(_ => shapes, Within)];
        ErrorTerm Regional(string name, List<double[]> shapes) => ErrorTerm.Shapes(name, OfEach(shapes), isRegional: true);

        List<ErrorTerm> terms =
            [Regional("level", [[.. plan[0].Select(_ => 1.0)]]), Regional("regional", SmoothShapes(plan, RegionalLength * width))];

        (double shortest, double longest) = (1.5 * Spacing(plan), width / Math.Pow(FewestPatches, 1.0 / plan.Length));
        if (shortest < longest && count >= 2 * FewestPatches)
        {
            // Components are set far apart on an axis of their own.
            double[][] places =
            [
                .. plan.Select(axis => Enumerable.Repeat(axis, components).SelectMany(each => each).ToArray()),
                [.. Enumerable.Range(0, components * count).Select(datum => 1e3 * width * (datum / count))],
            ];
            terms.Add(ErrorTerm.Correlated("correlated", places, isGradient ? OfGradient : OfGravity, shortest, longest));
        }

        if (lines is not null && components * lines.Distinct().Count() <= MostOffsets)
        {
            terms.Add(ErrorTerm.Offsets(
                "lines", [.. Enumerable.Range(0, components).SelectMany(_ => lines, (each, line) => (line * components) + each)]));
        }

        return [.. terms];
    }

    /// <summary>The correlation of the gravity of random sources at one depth, given (distance / twice that depth)².</summary>
    public static double OfGravity(double square) => 1 / ((1 + square) * Math.Sqrt(1 + square));

    /// <summary>That of its vertical gradient.</summary>
    private static double OfGradient(double square) => (1 - (1.5 * square)) * OfGravity(square) / ((1 + square) * (1 + square));

    /// <summary>The usual distance from a station to the nearest other place.</summary>
    public static double Spacing(double[][] plan)
    {
        var points = new NearestPoints(plan);
        double Nearest(int station) =>
            points.Around(station, 4).Select(other => points.SquaredDistance(station, other)).FirstOrDefault(square => square > 0);

        IEnumerable<int> sample = Enumerable.Range(0, plan[0].Length).Where(station => station % (1 + (plan[0].Length / 2000)) == 0);
        double[] squares = [.. sample.Select(Nearest).Where(square => square > 0)];
        return squares.Length > 0 ? Math.Sqrt(OrderStatistics.Median(squares)) : double.PositiveInfinity;
    }

    /// <summary>The few shapes, less their means, of the field of distant sources: Cholesky's factor of its correlation.</summary>
    private static List<double[]> SmoothShapes(double[][] plan, double length)
    {
        const double Negligible = 1e-7;
        double[] left = [.. plan[0].Select(_ => 1.0)];
        List<double[]> shapes = [];

        // Ties go by place, so that the order of the file does not matter.
        int[] stations = [.. Enumerable.Range(0, left.Length).OrderBy(i => plan[0][i]).ThenBy(i => plan[^1][i])];
        while (stations.MaxBy(i => left[i]) is int pivot && left[pivot] is > Negligible and double greatest)
        {
            double[] shape = [.. left.Select((_, i) => OfGravity(plan.Sum(axis => Math.Pow((axis[i] - axis[pivot]) / length, 2))))];
            shapes.ForEach(earlier => Vectors.AddScaled(shape, -earlier[pivot], earlier));
            Vectors.Scale(shape, 1 / Math.Sqrt(greatest));
            left = [.. left.Zip(shape, (variance, value) => variance - (value * value))];
            shapes.Add(shape);
        }

        return shapes.ConvertAll(shape => shape.Average() is double mean ? Array.ConvertAll(shape, value => value - mean) : shape);
    }
}
