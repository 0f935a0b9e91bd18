using Chi2Plugins.Reports.Plots;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Reports;

/// <summary>How the solver came to its α and its model.</summary>
internal static class SolverFigures
{
    private const int Samples = 161, Neighbourhood = 5;

    /// <summary>Evenly spaced in the logarithm over the range searched, and to both sides of the chosen α.</summary>
    public static double[] Alphas(Spectrum spectrum, double alpha)
    {
        double from = Math.Log(Math.Min(spectrum.MinAlpha, alpha / 2)), to = Math.Log(Math.Max(spectrum.MaxAlpha, 2 * alpha));
        return [.. Enumerable.Range(0, Samples).Select(i => Math.Exp(double.Lerp(from, to, i / (Samples - 1.0))))];
    }

    /// <summary>The estimator's function over the range that it searched, with the chosen α and the target marked.</summary>
    public static Figure Curve(EstimatorCurve curve, Spectrum spectrum, double alpha)
    {
        double[] alphas = Alphas(spectrum, alpha);
        (double from, double to) = (alphas[0], alphas[^1]);
        double[] values = Array.ConvertAll(alphas, curve.Value.Invoke);
        double chosen = curve.Value(alpha), target = curve.Target ?? double.NaN;
        Scale whole = Scale.ForMagnitudes(curve.Label, [.. values, chosen, target]);
        IEnumerable<double> nearby = values.Where((_, i) => alphas[i] > alpha / Neighbourhood && alphas[i] < alpha * Neighbourhood);
        Scale near = Scale.Around(curve.Label, [.. nearby, Scale.Extent(values).Min, chosen, target]);
        bool closeUp = !whole.IsLogarithmic && whole.Length > 20 * near.Length;
        Scale y = closeUp ? near : whole;

        var panel = new Panel(Figure.Row(210), new Scale("α", from, to) { IsLogarithmic = true }, y);
        if (double.IsFinite(target))
        {
            panel.Level(target, $"Target {Numbers.Format(target)}");
        }

        // Browsers drop a path that strays very far from its frame.
        double ceiling = y.Max + (100 * y.Length);
        panel.Line(alphas, Array.ConvertAll(values, value => double.IsFinite(value) ? Math.Min(value, ceiling) : value), Panel.Ink);
        panel.Line([alpha, alpha], [y.Min, y.Max], Panel.Accent, thickness: 1);
        panel.Dots([alpha], [chosen], Panel.Accent, $"α = {Numbers.Format(alpha)}");
        string caption = "The function that the estimator examined in the last step. A greater α gives a simpler model and a looser fit.";
        return new Figure(caption + (closeUp ? " Far from the chosen α the curve leaves the frame." : ""), panel);
    }

    /// <summary>The components of the weighted data against the generalized singular values, in the first step.</summary>
    /// <returns>Null if no node stands for a single component, as may be so in a quadrature rule.</returns>
    public static Figure? Picard(Spectrum spectrum, double alpha)
    {
        int[] nodes = [.. Enumerable.Range(0, spectrum.Gamma.Length).Where(i => spectrum.Multiplicity[i] == 1 && spectrum.Energy[i] > 0)];
        if (nodes.Length == 0)
        {
            return null;
        }

        double[] numbers = [.. nodes.Select((_, i) => i + 1.0)];
        double[] gamma = [.. nodes.Select(i => spectrum.Gamma[i] / alpha)];
        double[] components = [.. nodes.Select(i => Math.Sqrt(spectrum.Energy[i]))];
        int[] shown = Thinning.Choose(numbers, components);
        Scale x = new("Component i", 0.9, (1.1 * nodes.Length) + 1) { IsLogarithmic = true };
        var panel = new Panel(Figure.Row(230), x, Scale.ForMagnitudes("Size", [.. gamma, .. components, 1]));
        panel.Level(1, spectrum.IsSigmaKnown ? "Noise, and γᵢ = α" : "γᵢ = α");
        panel.Line(numbers.At(shown), gamma.At(shown), Panel.Accent, "γᵢ / α");
        panel.Dots(numbers.At(shown), components.At(shown), Panel.Ink, "Data |sᵢ|");
        return new Figure(
            "The first step's singular values γᵢ, and the weighted data's component along each. Components hold signal while they fall, "
            + "and noise once they level off. Those with γᵢ below α are damped, so the two should happen at about the same place."
            + (spectrum.Multiplicity.ContainsAnyExcept(1)
                ? " The spectrum is estimated, and only the components found singly are drawn."
                : ""),
            panel);
    }

    public static Figure History(IReadOnlyList<SolverStep> steps, string misfitLabel)
    {
        double[] numbers = [.. steps.Select(step => (double)step.Iteration)];
        return new Figure(
            "The course of the iteration. The change is the length of a step over that of the model after it.",
            Course(0, "α", step => step.Alpha),
            Course(1, misfitLabel, step => step.MisfitPerDatum),
            Course(2, "Change", step => step.Change));

        Panel Course(int column, string heading, Func<SolverStep, double> measure)
        {
            double[] values = [.. steps.Select(measure)];
            var panel = new Panel(Figure.Column(column, 3, 130), Scale.Counting("Step", steps.Count), Scale.ForMagnitudes("", values))
            {
                Heading = heading,
            };
            panel.Line(numbers, values, Panel.Muted);
            panel.Dots(numbers, values, Panel.Ink);
            return panel;
        }
    }
}
