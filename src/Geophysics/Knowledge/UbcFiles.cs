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

    /// <summary>A magnetic survey's file starts with its field, and lists the measured directions if they differ.</summary>
    public static void WritePredicted(string folder, ProblemDefinition problem, MagneticHeader? field, double[] predicted)
    {
        if (problem is not { Stations: { Length: 3 } stations, Components: [] })
        {
            return;
        }

        IReadOnlyList<Direction> measured = field?.Measured ?? [];
        bool isShared = measured.All(direction => direction == measured[0]);
        string[] header = field is null
            ? []
            : [Invariant($"{Angles(field.Inducing)} {field.Field}"), $"{Angles(measured[0])} {(isShared ? 1 : 0)}"];
        double[][] directions = isShared
            ? []
            : [[.. measured.Select(each => each.Inclination)], [.. measured.Select(each => each.Declination)]];
        UbcWriter.WriteObservations(Path.Combine(folder, "predicted.obs"), header, [.. stations, .. directions], predicted, problem.Sigma);
    }

    private static string Angles(Direction direction) => Invariant($"{direction.Inclination} {direction.Declination}");
}
