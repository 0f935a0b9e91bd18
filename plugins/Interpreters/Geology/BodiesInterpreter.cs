using System.Text.Json.Nodes;

namespace Chi2Plugins.Interpreters;

[Interpreter("bodies", "The bodies under a survey, and with --appraise their ranges of depth.")]
internal sealed class BodiesInterpreter : IInterpreter
{
    public bool AppliesTo(ProblemDefinition problem) => problem is { ExpectsCompactBodies: true, SamplesField: true, DataMesh: null }
        && problem.Stations!.Length == problem.Mesh.Axes.Count;

    public Interpretation Interpret(InterpretationContext context)
    {
        ProblemDefinition problem = context.Problem;
        double[] Contrast(ModelFit fit) => [.. fit.Model.Zip(context.Prior.Reference, (value, reference) => value - reference)];

        BuriedBody[] bodies = context.Fit.HasSignal ? BodyFinder.Find(problem, Contrast(context.Fit)) : [];
        BodyChecks.Check(problem, bodies);

        var others = new Alternatives(Shallow: null, Deep: null);
        if (context.WantsAppraisal && bodies.Length > 0)
        {
            others = Alternatives.Find(context, bodies[0]);
            bodies = context.Cancellation.IsCancellationRequested
                ? bodies
                : DepthRanges.Of(problem.Mesh, bodies, others.All.Select(Contrast));
            bodies = context.Fit.Regional is null ? bodies : Array.ConvertAll(bodies, DepthRanges.WithHiddenRoot);
        }

        return new Interpretation
        {
            Sections = [BodyReport.Section(problem, bodies, context.Properties), .. others.Sections(context)],
            Keys = new()
            {
                ["excessUnit"] = BuriedBody.ExcessOf(problem).Unit,
                ["bodies"] = new JsonArray([.. bodies.Select(body => BodyReport.Json(body, context))]),
            },
            ModelColumns = [.. others.Columns()],
            Files = problem.Mesh.Axes.Count == 3 && bodies.Length > 0
                ? [new("bodies.obj", BodySurface.ToObj(problem.Mesh, Contrast(context.Fit), bodies))]
                : [],
            Summary = [.. bodies.Take(3).Select(body => BodyReport.Line(problem, body))],
            Highlight = bodies is [BuriedBody strongest, ..] ? new(strongest.Centre, strongest.Top, strongest.Base, strongest.Peak) : null,
            Arrows = [.. from body in bodies where body.Magnetization is not null
                select new Arrow(body.Centre, body.Magnetization!.Vector)],
        };
    }
}
