using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Chi2Plugins.Service;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Chi2Plugins.Tests;

/// <summary>The service inside this process, hosted as any application would host it, on a free loopback port.</summary>
internal sealed class HostedService : IAsyncDisposable
{
    private IHost host;

    public Scratch Data { get; } = new();

    /// <summary>It sends the key with every request.</summary>
    public HttpClient Client { get; private set; }

    /// <summary>A client without the key, as another user of the machine has.</summary>
    public HttpClient Stranger { get; private set; }

    public string Key => Services.GetRequiredService<ServiceKey>().Value;

    public IServiceProvider Services => host.Services;

    public static async Task<HostedService> Start(Action<Chi2ServiceOptions> configure = null)
    {
        var service = new HostedService();
        service.host = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null).AddChi2Service(options =>
        {
            (options.Data, options.Urls) = (service.Data.Folder, "http://127.0.0.1:0");
            configure?.Invoke(options);
        }).Build();
        await service.host.StartAsync();
        var address = new Uri(service.Services.GetServices<IHostedService>().OfType<WebServer>().Single().Addresses.Single());
        service.Stranger = new() { BaseAddress = address };
        service.Client = new() { BaseAddress = address };
        service.Client.DefaultRequestHeaders.Authorization = service.Key is null ? null : new("Bearer", service.Key);
        return service;
    }

    /// <summary>Waits for a condition. The limit only keeps a broken test from hanging.</summary>
    public static async Task Until(Func<Task<bool>> condition, string what)
    {
        for (DateTime limit = DateTime.UtcNow.AddMinutes(2); !await condition(); await Task.Delay(50))
        {
            Assert.That(DateTime.UtcNow, Is.LessThan(limit), $"Waited in vain for {what}.");
        }
    }

    /// <summary>Submits a configuration that needs no files, and returns the job's id.</summary>
    public async Task<string> Submit(string config)
    {
        using HttpResponseMessage response = await Client.PostAsJsonAsync("/api/jobs", JsonNode.Parse(config));
        string body = await response.Content.ReadAsStringAsync();
        Assert.That((int)response.StatusCode, Is.EqualTo(202), body);
        return (string)JsonNode.Parse(body)["id"];
    }

    public Task<JsonNode> Get(string route) => Client.GetFromJsonAsync<JsonNode>(route);

    /// <summary>The job, once it has ended.</summary>
    public async Task<JsonNode> Ended(string id)
    {
        JsonNode job = null;
        await Until(async () => (job = await Get($"/api/jobs/{id}"))["finished"] is not null, $"the end of job {id}");
        return job;
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        Stranger.Dispose();
        await host.StopAsync();
        await ((IAsyncDisposable)host).DisposeAsync();
        Data.Dispose();
    }
}
