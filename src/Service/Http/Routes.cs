using System.Data.Common;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

namespace Chi2Plugins.Service;

/// <summary>A job as the API shows it.</summary>
/// <param name="Id">Its name in routes.</param>
/// <param name="Title">The name of its data file, or else of its problem or its file in the inbox.</param>
/// <param name="Kind">"inversion" or "study".</param>
/// <param name="Status">Where it stands.</param>
/// <param name="Progress">How far a running job is, in words.</param>
/// <param name="Message">Why it failed.</param>
/// <param name="Submitted">When it was accepted.</param>
/// <param name="Finished">When it ended.</param>
/// <param name="Files">The names of its results; left out of lists.</param>
internal sealed record JobView(
    string Id, string Title, string Kind, JobStatus Status, string? Progress, string? Message, DateTimeOffset Submitted,
    DateTimeOffset? Finished, string[]? Files);

/// <summary>The form that submits a job, for the OpenAPI document.</summary>
internal sealed record JobForm(string Config, IFormFileCollection? Files);

/// <summary>The routes of the API.</summary>
internal sealed class Routes(
    Upload upload, Chi2ServiceOptions options, JobStore store, Results results, Intake intake, Dispatcher dispatcher, PluginLister plugins,
    ServiceKey key, Telemetry telemetry, CancellationToken stopping)
{
    /// <summary>A report holds users' text, so it may reach nothing, and run nothing but its 3D view.</summary>
    private static readonly string FilePolicy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'; "
        + $"script-src {Reports.VolumeScript.Policy}; sandbox allow-downloads allow-scripts";

    private const string Json = "application/json";

    public void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/health", Health).WithSummary("Whether the scheduler runs and the job store answers.").ProducesProblem(503);
        app.MapGet("/api/plugins", () => plugins.List(stopping))
            .WithSummary("The installed plugins, their options, and what failed to load.");
        app.MapPost("/api/jobs", Submit)
            .WithSummary("Submits a job: a form with its configuration and files, or a JSON configuration alone.")
            .Accepts<JobForm>("multipart/form-data", Json).AddOpenApiOperationTransformer(DescribeJson)
            .ProducesProblem(400).ProducesProblem(413).ProducesProblem(429);
        app.MapPost("/api/previews", upload.Preview).WithSummary("Says what a job would read, and does not submit it.")
            .Accepts<JobForm>("multipart/form-data", Json).AddOpenApiOperationTransformer(DescribeJson)
            .ProducesProblem(400).ProducesProblem(413);
        app.MapGet("/api/jobs", List).WithSummary("The jobs, newest first.");

        RouteGroupBuilder job = app.MapGroup("/api/jobs/{id}").ProducesProblem(404);
        job.MapGet("", (string id) => View(Named(id))).WithSummary("One job.");
        job.MapGet("/events", Follow).Produces<JobView>(contentType: "text/event-stream")
            .WithSummary("The job each time that it changes, until it ends.");
        job.MapPost("/cancel", Cancel).WithSummary("Cancels a job that is waiting or running.").ProducesProblem(409);
        job.MapDelete("", Delete).WithSummary("Deletes a finished job and its results.").ProducesProblem(409);
        job.MapGet("/files/{**name}", Download).WithSummary("One of a finished job's files.");
    }

    /// <summary>As JSON, the body is the configuration itself and not the form that holds one.</summary>
    private static Task DescribeJson(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        operation.RequestBody!.Content![Json] = new OpenApiMediaType
        {
            Schema = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Description = "A configuration that names no file, as for chi2 run. chi2 schema gives its keys.",
            },
            Example = new JsonObject { ["Problem"] = new JsonObject { ["Name"] = "shaw" } },
        };
        return Task.CompletedTask;
    }

    private static BadHttpRequestException Refusal(int status, string detail) => new(detail, status);

    private Job Named(string id) => store.Named(id) ?? throw Refusal(404, "There is no such job. It may have expired.");

    private JobView View(Job job) => View(job, [.. results.Names(job)]);

    private static JobView View(Job job, string[]? files) => new(
        job.Id, job.Title, job.IsStudy ? "study" : "inversion", job.Status, job.Progress, job.Message, job.Submitted, job.Finished, files);

    /// <summary>Anyone may ask, but the number of jobs is only for those who may see them.</summary>
    private JsonObject Health(HttpRequest request)
    {
        if (!dispatcher.IsRunning)
        {
            throw Refusal(503, "The scheduler is not running.");
        }

        // Counting shows that the store answers.
        long active = store.CountActive();
        var health = new JsonObject { ["status"] = "healthy" };
        if (Gate.MaySeeJobs(request, key))
        {
            health["activeJobs"] = active;
        }

        return health;
    }

    private async Task<Accepted<JobView>> Submit(HttpRequest request)
    {
        Job job = request.ContentLength > options.MaxUploadBytes ? throw Refusal(413, "The upload is too large.")
            : intake.IsFull
                ? throw Refusal(429, $"The queue holds its limit of {options.MaxQueue} jobs (Service:MaxQueue). Try again later.")
            : await upload.Accept(request);
        return TypedResults.Accepted($"/api/jobs/{job.Id}", View(job));
    }

    private JobView[] List(int limit = 1000, int offset = 0) =>
        [.. store.List(Math.Clamp(limit, 0, 10_000), Math.Max(0, offset)).Select(job => View(job, null))];

    private async Task Follow(string id, HttpContext context)
    {
        Job? job = Named(id);
        var events = new EventStream(context);
        await events.Send(View(job));
        while (job is { IsActive: true } && !stopping.IsCancellationRequested)
        {
            await events.Pause();
            try
            {
                Job? now = store.Find(job.Token);
                await (now is null || now == job ? Task.CompletedTask : events.Send(View(now)));
                job = now;
            }
            catch (DbException)
            {
                // The job outlasts an outage, and so does its stream.
            }
        }
    }

    private JobView Cancel(string id)
    {
        Job job = Named(id);
        if (store.Finish(job, JobStatus.Cancelled))
        {
            telemetry.Finished(job, JobStatus.Cancelled, null);
        }

        job = Named(id);
        return job.Status == JobStatus.Cancelled ? View(job) : throw Refusal(409, $"The job has ended already: it is {job.Status.Text()}.");
    }

    private NoContent Delete(string id)
    {
        Job job = Named(id) is { IsActive: false } ended ? ended : throw Refusal(409, "The job has not ended. Cancel it first.");
        results.Withdraw(job);
        store.Remove(job);
        return TypedResults.NoContent();
    }

    private PushStreamHttpResult Download(string id, string name, HttpResponse response)
    {
        Job job = Named(id);
        response.Headers.ContentSecurityPolicy = FilePolicy;
        string type = name switch
        {
            "report.html" => "text/html; charset=utf-8",
            _ when name.Contains('/', StringComparison.Ordinal) => "application/octet-stream",
            _ => Path.GetExtension(name) switch
            {
                ".json" => Json,
                ".csv" => "text/csv; charset=utf-8",
                _ => "application/octet-stream",
            },
        };
        return results.Names(job).Contains(name)
            ? TypedResults.Stream(target => results.Send(job, name, target), type)
            : throw Refusal(
                404, job.Status == JobStatus.Done ? "The job has no such file." : $"The job has no results: it is {job.Status.Text()}.");
    }
}
