using System.Data.Common;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Chi2Plugins.Service;

/// <summary>The HTTP side, on a Kestrel of its own, so that any kind of host can carry it.</summary>
internal sealed class WebServer(
    Chi2ServiceOptions options, ServiceKey key, IServiceProvider services, ILoggerFactory loggers, Telemetry telemetry)
    : IHostedService, IAsyncDisposable
{
    /// <summary>A report that is shown in the page comes under this too.</summary>
    private static readonly string PagePolicy =
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'; "
        + $"form-action 'none'; script-src 'self' {Reports.VolumeScript.Policy}";

    private static readonly (string Route, string File, string Type)[] Page =
    [
        ("/", "index.html", "text/html"), ("/page.css", "page.css", "text/css"), ("/page.js", "page.js", "text/javascript"),
        ("/form.js", "form.js", "text/javascript"), ("/common.js", "common.js", "text/javascript"),
    ];

    private WebApplication? app;

    /// <summary>Where it listens, with the ports that were chosen for it.</summary>
    public IEnumerable<string> Addresses => app?.Urls ?? [];

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (Gate.Addresses(options) is not [_, ..] addresses)
        {
            return;
        }

        app = Build(addresses);
        app.Use(Guard).UseStatusCodePages(Explain).UseRouting();
        app.MapOpenApi();
        foreach ((string route, string file, string type) in Page)
        {
            app.MapGet(route, () =>
                TypedResults.Stream(typeof(WebServer).Assembly.GetManifestResourceStream(file)!, $"{type}; charset=utf-8"))
                    .ExcludeFromDescription();
        }

        ActivatorUtilities.CreateInstance<Routes>(services, ActivatorUtilities.CreateInstance<Upload>(services),
            app.Lifetime.ApplicationStopping).Map(app);
        try
        {
            await app.StartAsync(cancellationToken);
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"Service:Urls: {error.Message.TrimEnd('.')}. Choose another address with --urls.", error);
        }

        Addresses.ToList().ForEach(telemetry.Listening);
        if (key.KeptIn is not null)
        {
            telemetry.KeyKept(key.KeptIn);
        }
        else if (key.Value is null)
        {
            telemetry.Keyless();
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => app?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => app?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>Gives words to the refusals that routing makes without any.</summary>
    private static Task Explain(StatusCodeContext refused)
    {
        int status = refused.HttpContext.Response.StatusCode;
        string detail = status == StatusCodes.Status415UnsupportedMediaType
            ? Upload.WrongType
            : "There is no such route. /openapi/v1.json lists them.";
        return TypedResults.Problem(detail, statusCode: status).ExecuteAsync(refused.HttpContext);
    }

    private WebApplication Build(string[] addresses)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = Telemetry.Name, ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(addresses).ConfigureKestrel(kestrel =>
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, options.MaxUploadBytes));
        builder.Services.AddSingleton(loggers).AddSingleton<IHostLifetime, CarriedLifetime>().AddRouting().AddProblemDetails().AddOpenApi()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<FormOptions>(
                form => (form.MultipartBodyLengthLimit, form.ValueCountLimit) = (options.MaxUploadBytes, Upload.MostFiles + 1))
            .ConfigureHttpJsonOptions(
                json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase)));
        return builder.Build();
    }

    /// <summary>Lets requests past the gate, and turns every failure into problem details.</summary>
    private async Task Guard(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.CacheControl, headers.ContentSecurityPolicy) = ("nosniff", "no-store", PagePolicy);
        try
        {
            await (Gate.Refusal(context.Request, key)?.ExecuteAsync(context) ?? next(context));
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string detail) = error switch
            {
                InputException => (StatusCodes.Status400BadRequest, error.Message),
                BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } =>
                    (StatusCodes.Status413PayloadTooLarge,
                        $"The upload is over the limit of {options.MaxUploadMiB} MiB (Service:MaxUploadMiB)."),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                DbException or IOException or UnauthorizedAccessException =>
                    (StatusCodes.Status503ServiceUnavailable, "The job store or the disk cannot be used now. Try again later."),
                _ => (StatusCodes.Status500InternalServerError, "The service failed. Its log says why."),
            };
            if (status >= StatusCodes.Status500InternalServerError)
            {
                telemetry.Stumbled("A request", error.Message.Printable());
            }

            await TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);
        }
    }

    /// <summary>Leaves signals to the host that carries this server.</summary>
    private sealed class CarriedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
