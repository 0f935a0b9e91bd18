using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>The UBC-GIF and VTK files that go with a mesh of three axes. Other meshes have none.</summary>
internal static class VolumeFiles
{
    public static void WriteModel(string folder, InversionResult result)
    {
        if (result.Problem.Mesh is not { Axes.Count: 3 } mesh)
        {
            return;
        }

        string name = result.Problem.ModelQuantity.Unit switch { "g/cc" => "model.den", "SI" => "model.sus", _ => "model.txt" };
        UbcWriter.WriteMesh(Path.Combine(folder, "mesh.msh"), mesh);
        UbcWriter.WriteModel(Path.Combine(folder, name), mesh, result.Solution.Model);
        VtkFile.Write(Path.Combine(folder, "model.vtr"), mesh, [("value", result.Solution.Model), .. Tables.BesideModel(result)]);
    }

    public static void WritePredicted(string folder, ProblemDefinition problem, double[] predicted)
    {
        if (problem.Stations is { Length: 3 } stations)
        {
            UbcWriter.WriteObservations(
                Path.Combine(folder, "predicted.obs"), problem.SurveyHeader, [.. stations, .. problem.SurveyColumns], predicted,
                problem.Sigma);
        }
    }
}
