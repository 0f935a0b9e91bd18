using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>The checks of a basin: above all, whether its contrast can explain the anomaly.</summary>
internal sealed class BasinKnowledge(Basin basin, CoordinateSystem? projection = null) : IFieldKnowledge
{
    public Basin Basin => basin;

    public void CheckPrior(ProblemDefinition problem, ModelPrior prior)
    {
        PriorChecks.RefuseAbsoluteGravity(problem, prior);

        // Positive where the fill can cause it, less two standard deviations.
        double[] anomaly = [.. problem.Data.Select(datum => Math.Sign(basin.Fill.Contrast) * (datum - prior.RegionalLevel))];
        double needed = anomaly.Select((value, i) => value - (2 * problem.Sigma?[i] ?? 0)).Max() - (prior.FitsRegional ? anomaly.Min() : 0);
        if (!prior.FitsRegional && anomaly.Sum(value => value * Math.Abs(value)) < 0)
        {
            Finding.Raise("contrast-sign", Invariant($"A contrast of {basin.Fill.Contrast} g/cc gives an anomaly of the other sign than ")
                + "most of the data have. Light fill has a negative one. Check its sign, or take out a regional field (--regional 0).");
        }
        else if (needed > basin.Fill.GreatestAnomaly)
        {
            Finding.Raise("contrast-too-weak", Invariant($"Fill of {basin.Fill} gives at most {basin.Fill.GreatestAnomaly:G3} mGal at any ")
                + Invariant($"depth, and the data need {needed:G3}. Give a stronger contrast or a longer Problem:DecayDepth."));
        }
    }

    public void WriteModel(string folder, ProblemDefinition problem, double[] model)
    {
        if (!basin.IsProfile)
        {
            NetCdfWriter.Write(
                Path.Combine(folder, "model.nc"), basin.Mesh, projection, ("value", problem.ModelQuantity, model),
                ("floor", new Quantity("Elevation of the floor", "m"), basin.Floor(model)));
            foreach ((string name, double[] values) in ((string, double[])[])[("floor", basin.Floor(model)), ("thickness", model)])
            {
                GeoTiffWriter.Write(
                    Path.Combine(folder, name + ".tif"), basin.Mesh, stations: null, projection, "m",
                    [(name, (i, j) => values[basin.Mesh.CellAt(i, j)])]);
            }
        }
    }

    public void CheckSolution(ProblemDefinition problem, ModelPrior prior, ModelFit fit)
    {
        if (fit.Model.Max() >= 0.99 * basin.GreatestDepth)
        {
            Finding.Raise(
                "contrast-too-weak", Invariant($"The floor has sunk to {basin.GreatestDepth:F0} m, as deep as the survey is wide, ")
                + "so the contrast is too weak to explain the anomaly at any depth. Give a stronger one, or take out a regional field.");
        }

        BasinLevel.Check(basin, prior, fit);
        SolutionChecks.CheckResiduals(problem, fit.WeightedResiduals);
    }
}
