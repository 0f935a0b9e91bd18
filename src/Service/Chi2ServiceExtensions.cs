using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Chi2Plugins.Service;

/// <summary>Adds the job service to an application.</summary>
public static class Chi2ServiceExtensions
{
    /// <summary>
    /// Runs the job service for as long as the host runs. It has a scheduler and a web server of its own, apart from the application's.
    /// </summary>
    /// <exception cref="InputException">An option is at fault.</exception>
    public static TBuilder AddChi2Service<TBuilder>(this TBuilder builder, Action<Chi2ServiceOptions> configure)
        where TBuilder : IHostApplicationBuilder
    {
        var options = new Chi2ServiceOptions();
        configure(options);
        builder.Services.AddChi2Service(options);
        return builder;
    }

    internal static void AddChi2Service(this IServiceCollection services, Chi2ServiceOptions options)
    {
        List<ValidationResult> faults = [];
        if (!Validator.TryValidateObject(options, new ValidationContext(options), faults, validateAllProperties: true))
        {
            throw new InputException($"Service: {string.Join(' ', faults)}");
        }

        Gate.CheckAddresses(options);
        services.AddMetrics().AddSingleton(options)
            .AddSingleton<DataFolder>().AddSingleton<Database>().AddSingleton<JobStore>().AddSingleton<FileStore>()
            .AddSingleton<Telemetry>()
            .AddSingleton<LivePlugins>().AddSingleton<Results>().AddSingleton<Intake>().AddSingleton<JobFolders>()
            .AddSingleton<Executor>().AddSingleton<PartRunner>().AddSingleton<Dispatcher>().AddSingleton<Inquirer>()
            .AddSingleton<PluginLister>().AddSingleton<ServiceKey>()
            .AddHostedService<WebServer>().AddHostedService(provider => provider.GetRequiredService<Dispatcher>())
            .AddHostedService<Inbox>().AddHostedService<Housekeeper>();
    }
}
