using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Benchmarks;

/// <summary>A <c>chi2 serve</c> process on a free loopback port, which can be killed and started again.</summary>
internal sealed class Worker(string program, string data, string? postgres = null, params string[] settings) : IDisposable
{
    private const int Listening = 1, Watching = 2, Started = 4, Finished = 5;

    private readonly HttpClient client = new();
    private ConcurrentQueue<string> log = [];
    private string[] endedBefore = [];
    private Process? process;
    private string? address;

    public string Data => data;

    public Dictionary<string, string> Variables { get; } = [];

    public bool HasExited => process!.HasExited;

    /// <summary>What this life of the worker has printed.</summary>
    public string Log => string.Join('\n', log);

    public int JobsEnded => Events(Finished).Count();

    /// <summary>The jobs that it has ended, in all its lives.</summary>
    public IEnumerable<string> EverEnded => endedBefore.Concat(Events(Finished).Select(end => (string)end["Job"]!));

    /// <summary>The attempt numbers of the jobs that it has begun to make results for, and has not ended.</summary>
    public int[] AttemptsInHand =>
    [
        .. Events(Started).Where(start => (int)start["Part"]! == 0)
            .ExceptBy(Events(Finished).Select(end => (string?)end["Job"]), start => (string?)start["Job"])
            .Select(start => (int)start["Attempt"]!),
    ];

    /// <summary>Waits for a condition. The limit only keeps a broken run from hanging.</summary>
    public static async Task Until(Func<Task<bool>> condition, string what)
    {
        for (DateTime limit = DateTime.UtcNow.AddMinutes(2); !await condition(); await Task.Delay(40))
        {
            if (DateTime.UtcNow > limit)
            {
                throw new TimeoutException($"Waited in vain for {what}.");
            }
        }
    }

    public static Task Until(Func<bool> condition, string what) => Until(() => Task.FromResult(condition()), what);

    public void Launch()
    {
        string[] store = postgres is null ? [] : ["--postgres", postgres];
        string[] keys = [.. settings.SelectMany(each => new[] { "--set", $"Service:{each}" })];
        process?.Dispose();
        var command = new ProcessStartInfo(program, ["serve", "--json", "--data", data, "--urls", "http://127.0.0.1:0", .. store, .. keys])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Variables.ToList().ForEach(variable => command.Environment[variable.Key] = variable.Value);
        process = Process.Start(command)!;
        endedBefore = [.. EverEnded];
        ConcurrentQueue<string> lines = log = [];
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public async Task Start()
    {
        Launch();
        await Until(() => HasExited || Events(Watching).Any(), "a worker to start");
        address = HasExited
            ? throw new InvalidOperationException($"The worker exited. {Log}")
            : (string?)Events(Listening).First()["Address"];
        client.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(Path.Combine(data, "api-key")).Trim());
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> Terminate()
    {
        Measurement.Of("sh", "-c", $"kill -TERM {process!.Id}");
        await Until(() => HasExited, "a worker to stop");
        return process.ExitCode;
    }

    /// <summary>Submits a job over HTTP, and returns its id.</summary>
    public async Task<string> Submit(string config, params string[] files)
    {
        using var form = new MultipartFormDataContent { { new StringContent(config), "config" } };
        Array.ForEach(files, file => form.Add(new ByteArrayContent(File.ReadAllBytes(file)), "files", Path.GetFileName(file)));
        return (string)(await Post("", form))["id"]!;
    }

    /// <summary>Submits a job through the inbox.</summary>
    public void Drop(string id, string config) => File.WriteAllText(Path.Combine(data, "inbox", id + ".json"), config);

    public Task Cancel(string id) => Post($"/{id}/cancel", null);

    public async Task<JsonNode[]> Jobs() => (await client.GetFromJsonAsync<JsonNode[]>(Route("")))!;

    public async Task<JsonNode> Plugins() => (await client.GetFromJsonAsync<JsonNode>(new Uri($"{address}/api/plugins")))!;

    /// <summary>The job, once it has been accepted and has ended.</summary>
    public async Task<JsonNode> Ended(string id)
    {
        JsonNode? job = null;
        await Until(async () =>
            (job = Array.Find(await Jobs(), each => (string?)each["id"] == id))?["finished"] is not null, $"the end of {id}");
        return job!;
    }

    public Task<string> Fetch(string id, string file) => client.GetStringAsync(Route($"/{id}/files/{file}"));

    public void Dispose()
    {
        Kill();
        process?.Dispose();
        client.Dispose();
    }

    private Uri Route(string path) => new($"{address}/api/jobs{path}");

    private async Task<JsonNode> Post(string path, HttpContent? content)
    {
        using HttpResponseMessage response = await client.PostAsync(Route(path), content);
        string body = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? JsonNode.Parse(body)! : throw new InvalidOperationException(body);
    }

    private IEnumerable<JsonNode> Events(int id) =>
        log.Where(line => line.StartsWith('{') && line.EndsWith('}')).Select(line => JsonNode.Parse(line)!)
        .Where(entry => (int)entry["EventId"]! == id && (string?)entry["Category"] == "Chi2Plugins.Service")
        .Select(entry => entry["State"]!);
}
