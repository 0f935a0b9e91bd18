using System.ComponentModel;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>Which way the x, y and z of a gradient's components point.</summary>
public enum GradientFrame
{
    /// <summary>East, north and down.</summary>
    End,

    /// <summary>North, east and down.</summary>
    Ned,

    /// <summary>East, north and up.</summary>
    Enu,
}

/// <summary>The options of a survey of gravity gradients.</summary>
public sealed class GradiometryOptions : VolumeOptions
{
    /// <summary>The exponent was set by the benchmark suite <c>weighting</c>.</summary>
    public GradiometryOptions() => DepthExponent = 1;

    /// <summary>The components to use.</summary>
    [Description("The components to use, such as gzz,gxz or gne,guv. By default all that the file's titles name.")]
    public string[]? Components { get; set; }

    /// <summary>Their axes.</summary>
    [Description("Which way x, y and z point in the names of components: end (east, north, down), ned or enu (east, north, up).")]
    public GradientFrame Frame { get; set; }
}

/// <summary>Density from one or several components of the gradient of gravity.</summary>
public static class GradiometryProblem
{
    /// <summary>Reads the survey and lays a mesh under it. The data are those of each component in turn.</summary>
    /// <exception cref="InputException">An option or a file is at fault, or the problem does not fit in memory.</exception>
    public static ProblemDefinition Load(GradiometryOptions options, CancellationToken cancellation)
    {
        (string Name, Survey Survey)[] components =
            GradientFile.Read(options.SurveyFile(hasModel: options.Truth is not null), options, options.Components ?? []);
        Survey first = components[0].Survey;
        Site site = Site.Lay(options, first, new GradientKernel(components[0].Name, options.Frame));
        ProblemDefinition[] parts = Array.ConvertAll(components, each => VolumeProblem.Load(
            options, site, each.Survey, new GradientKernel(each.Name, options.Frame), mayAverage: components.Length == 1, cancellation));
        if (parts.Any(part => part.Sigma is null != parts[0].Sigma is null))
        {
            throw new InputException($"{options.Data} gives errors for some components only. Give them for all, or use --sigma.");
        }

        DeferredOperator[] operators = Array.ConvertAll(parts, part => (DeferredOperator)part.Operator);
        double[] Join(Func<ProblemDefinition, double[]?> of) => [.. parts.SelectMany(part => of(part)!)];
        double[] data = Join(part => part.Data);
        return parts[0] with
        {
            Operator = new DeferredOperator(
                data.Length, site.Mesh.Count, new(() => new StackedOperator([.. operators.Select(each => each.Built)])))
            {
                Cost = (operators.Sum(each => each.Cost!.Value.Bytes), operators.Sum(each => each.Cost!.Value.Work)),
                Layout = operators[0].Layout is SurveyLayout layout
                    ? layout with { Channels = [.. operators.SelectMany(each => each.Layout!.Channels)] }
                    : null,
            },
            Data = data,
            Sigma = parts[0].Sigma is null ? null : Join(part => part.Sigma),
            ErrorTerms = components.Length == 1 ? parts[0].ErrorTerms
                : SurveyErrors.Of([site.Stations.X, site.Stations.Y], FlightLines.Of(first), isGradient: true, components.Length),
            Synthetic = parts[0].Synthetic is null ? null : new SyntheticSurvey(data),
            Stations = [.. Enumerable.Range(0, 3).Select(axis => Join(part => part.Stations![axis]))],
            Components = [.. components.Select(each => each.Name)],
            DataNames = parts[0].DataNames is null ? null
                : [.. parts.Zip(components)
                    .SelectMany(pair => pair.First.DataNames!, (pair, station) => $"{pair.Second.Name} of {station}")],
            Facts =
            [
                new("Columns", string.Join("; ", components.SelectMany(each => each.Survey.Taken).Distinct())),
                new("Components", string.Join(", ", components.Select(each => each.Name))),
                .. parts[0].Facts.Where(fact => fact.Key != "Columns"),
            ],
        };
    }
}
