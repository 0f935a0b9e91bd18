using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>The checks of a gravity or magnetic inversion, and its UBC-GIF, NetCDF and GeoTIFF files.</summary>
/// <remarks>Each applies only where it makes sense: checks of density to a model in g/cc, and the files to a mesh of three axes.</remarks>
/// <param name="field">The field of a magnetic survey, which heads its file of predicted data.</param>
public sealed class SurveyKnowledge(MagneticHeader? field = null) : IDomainKnowledge, IFieldKnowledge
{
    internal CoordinateSystem? Projection { get; init; }

    internal Site? Site { get; init; }

    /// <summary>The ground under a profile, where elevations were given.</summary>
    internal Surface? Line { get; init; }

    void IDomainKnowledge.CheckProblem(ProblemDefinition problem) => PriorChecks.CheckTruth(problem);

    void IDomainKnowledge.CheckPrior(ProblemDefinition problem, ModelPrior prior) => PriorChecks.Check(problem, prior);

    void IDomainKnowledge.CheckSolution(ProblemDefinition problem, ModelPrior prior, ModelFit fit) =>
        SolutionChecks.Check(problem, prior, fit);

    void IDomainKnowledge.WriteModel(string folder, ProblemDefinition problem, double[] model)
    {
        if (problem.Mesh.Axes.Count == 3)
        {
            UbcFiles.WriteModel(folder, problem, model);
            NetCdfWriter.Write(Path.Combine(folder, "model.nc"), problem.Mesh, Projection, ("value", problem.ModelQuantity, model));
        }

        if (problem is { Mesh.Axes.Count: 3, Stations.Length: 3 })
        {
            var drape = new Drape(problem.Mesh);
            (string, Func<int, int, double>) Slice(double depth) => (
                FormattableString.Invariant($"{Math.Round(depth, 2)} m below the ground"),
                (i, j) => drape.CellAt(i, j, depth) is >= 0 and int cell ? model[cell] : double.NaN);
            GeoTiffWriter.Write(
                Path.Combine(folder, "slices.tif"), problem.Mesh, problem.Stations, Projection, problem.ModelQuantity.Unit,
                Array.ConvertAll(drape.Depths, Slice));
        }
    }

    void IDomainKnowledge.WritePredicted(string folder, ProblemDefinition problem, double[] predicted) =>
        UbcFiles.WritePredicted(folder, problem, field, predicted);
}
