using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The UBC-GIF files that go with a mesh of three axes.</summary>
internal static class UbcFiles
{
    /// <summary>How the name of a model file ends, by what it holds.</summary>
    public static string Extension(Quantity model) =>
        model.Unit == Quantities.Density.Unit ? ".den" : model.Unit == Quantities.Susceptibility.Unit ? ".sus" : ".txt";

    public static void WriteModel(string folder, ProblemDefinition problem, double[] model)
    {
        UbcWriter.WriteMesh(Path.Combine(folder, "mesh.msh"), problem.Mesh);
        UbcWriter.WriteModel(Path.Combine(folder, "model" + Extension(problem.ModelQuantity)), problem.Mesh, model);
    }

#pragma warning disable CS0618 // Plugins written against release 1.0.0 set SurveyHeader and SurveyColumns, and programs read them.
    /// <summary>The problem with the header and the columns that a magnetic survey has in an observation file.</summary>
    public static ProblemDefinition WithHeader(ProblemDefinition problem, MagneticHeader? field)
    {
        if (field is null)
        {
            return problem;
        }

        IReadOnlyList<Direction> measured = field.Measured;
        bool isShared = measured.All(direction => direction == measured[0]);
        return problem with
        {
            SurveyHeader = [Invariant($"{Angles(field.Inducing)} {field.Field}"), $"{Angles(measured[0])} {(isShared ? 1 : 0)}"],
            SurveyColumns = isShared ? []
                : [[.. measured.Select(each => each.Inclination)], [.. measured.Select(each => each.Declination)]],
        };
    }

    public static void WritePredicted(string folder, ProblemDefinition problem, double[] predicted)
    {
        if (problem is { Stations: { Length: 3 } stations, Components: [] })
        {
            UbcWriter.WriteObservations(
                Path.Combine(folder, "predicted.obs"), problem.SurveyHeader, [.. stations, .. problem.SurveyColumns], predicted,
                problem.Sigma);
        }
    }
#pragma warning restore CS0618

    private static string Angles(Direction direction) => Invariant($"{direction.Inclination} {direction.Declination}");
}
