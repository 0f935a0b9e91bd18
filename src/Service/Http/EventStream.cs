using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Chi2Plugins.Service;

/// <summary>Server-sent events, with comments as a heartbeat, so that no proxy takes a quiet stream for a dead one.</summary>
/// <remarks>ASP.NET's own result cannot send a comment, and an event in its place would reach the clients.</remarks>
internal sealed class EventStream
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.2), Heartbeat = TimeSpan.FromSeconds(5);
    private readonly HttpContext context;
    private readonly JsonSerializerOptions json;
    private long lastWrite;

    public EventStream(HttpContext context)
    {
        (this.context, json) = (context, context.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions);
        context.Response.ContentType = "text/event-stream";
    }

    public Task Send<T>(T value) => Write($"data: {JsonSerializer.Serialize(value, json)}");

    /// <summary>Waits until it is time to look for news again.</summary>
    public async Task Pause()
    {
        await Task.Delay(Poll, context.RequestAborted);
        await (Stopwatch.GetElapsedTime(lastWrite) < Heartbeat ? Task.CompletedTask : Write(": heartbeat"));
    }

    private Task Write(string line)
    {
        lastWrite = Stopwatch.GetTimestamp();
        return context.Response.WriteAsync(line + "\n\n", context.RequestAborted);
    }
}
