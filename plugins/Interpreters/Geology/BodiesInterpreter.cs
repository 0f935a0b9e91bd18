using System.Text.Json.Nodes;

namespace Chi2Plugins.Interpreters;

[Interpreter("bodies", "The bodies under a survey with their ranges of depth, and how sure each cell is.")]
internal sealed class BodiesInterpreter : IInterpreter
{
    public bool AppliesTo(ProblemDefinition problem) => problem is { ExpectsCompactBodies: true, SamplesField: true, DataMesh: null }
        && problem.Stations!.Length == problem.Mesh.Axes.Count;

    public Interpretation Interpret(InterpretationContext context)
    {
        ProblemDefinition problem = context.Problem;
        (Mesh mesh, ModelFit fit) = (problem.Mesh, context.Fit);
        double[] contrast = [.. fit.Model.Zip(context.Prior.Reference, (value, reference) => value - reference)];
        double[]? deviation = fit.Belief?.ErrorsOf(fit.Model);

        BuriedBody[] all = fit.HasSignal ? BodyFinder.Find(problem, contrast, fit.Belief?.Deviation) : [];
        all = Array.ConvertAll(all, body => DepthRanges.Of(body, mesh, contrast, deviation));
        BodyChecks.Check(problem, all);
        BuriedBody[] closed = Array.FindAll(all, body => !body.IsOpen), open = Array.FindAll(all, body => body.IsOpen);
        Alternatives others = context.WantsAppraisal && all is [_, ..] ? Alternatives.Find(context, all[0]) : new(null, null);

        JsonArray Json(BuriedBody[] bodies) => new([.. bodies.Select(body => BodyReport.Json(body, context))]);
        return new Interpretation
        {
            Sections = [BodyReport.Section(problem, closed, open, context.Properties), .. others.Sections(context)],
            Keys = new() { ["excessUnit"] = BuriedBody.ExcessOf(problem).Unit, ["bodies"] = Json(closed), ["openBodies"] = Json(open) },
            ModelColumns = [.. deviation is null ? [] : new ResultColumn[] { new("sd", deviation) }, .. others.Columns()],
            Files = mesh.Axes.Count == 3 && closed is [_, ..] ? [new("bodies.obj", BodySurface.ToObj(mesh, contrast, closed))] : [],
            Summary = [.. closed.Concat(open).Take(3).Select(body => BodyReport.Line(problem, body))],
            Highlight =
                closed.Concat(open).FirstOrDefault() is BuriedBody first ? new(first.Centre, first.Top, first.Base, first.Peak) : null,
            Arrows = [.. from body in all where body.Magnetization is not null select new Arrow(body.Centre, body.Magnetization!.Vector)],
        };
    }
}
