using System.CommandLine;
using Chi2Plugins.Engine;
using Chi2Plugins.Service;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Chi2Plugins.Host;

internal static class ServeCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new Command("serve", "Runs jobs from an inbox folder, a web page and an HTTP API, until it is stopped.");
        Flags flags = new Flags(command, writesResults: false)
            .Add("--data", "DIR", "The folder for the inbox, the results and the job store.", "Service:Data")
            .Add("--urls", "URL", "Where to listen. [default: http://127.0.0.1:5080]", "Service:Urls")
            .Add("--postgres", "CONNECTION", "Joins the workers that share this PostgreSQL database.", "Service:Postgres")
            .Switch("--no-key", "Makes no API key, so every user of this machine can see and submit jobs. Loopback only.", "Service:NoKey");
        command.SetAction(parsed => Serve(Options(flags.Read(parsed, new([]))), flags.WantsJson(parsed), context));
        return command;
    }

    /// <summary>What the service starts for each job.</summary>
    public static Command CreateForJobs(CommandContext context)
    {
        var folder = new Argument<string>("FOLDER");
        var command = new Command(JobGuest.Command) { folder };
        command.Hidden = true;
        command.SetAction(parsed => JobGuest.Run(parsed.GetRequiredValue(folder), context.Terminal.Output));
        return command;
    }

    private static Chi2ServiceOptions Options(Settings settings)
    {
        if (settings.Without("Service").Without("Plugins").FirstOrDefault(setting => setting.Source == "--set") is Setting stray)
        {
            throw stray.Error("the service takes only keys under Service. Put the others in each job's configuration.");
        }

        Chi2ServiceOptions options = new SectionBinder(settings).Bind<Chi2ServiceOptions>("Service");
        options.JobProgram ??= JobGuest.Dotnet is null ? Environment.ProcessPath : typeof(ServeCommand).Assembly.Location;
        UserPlugins.AddTo(options.PluginDirectories);
        Array.ForEach(PluginSource.PlacesIn(settings), options.PluginDirectories.Add);
        return options;
    }

    private static void Serve(Chi2ServiceOptions options, bool json, CommandContext context)
    {
        HostApplicationBuilder builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.AddSimpleConsole(format => (format.SingleLine, format.TimestampFormat) = (true, "yyyy-MM-dd HH:mm:ss "));

        // A failure to start is reported once, in plain words, by the caller.
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Telemetry.Name, LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Services.AddSystemd().AddWindowsService(service => service.ServiceName = "chi2")
            .Configure<HostOptions>(host => (host.ShutdownTimeout, host.ServicesStopConcurrently) = (TimeSpan.FromSeconds(3.5), true))
            .AddChi2Service(options);

        // Last, since AddSystemd would put the journal's format in its place.
        if (json)
        {
            builder.Logging.AddJsonConsole(format => (format.TimestampFormat, format.UseUtcTimestamp) = ("O", true));
        }

        // The log takes the console as it finds it now, and plugins later find the one that they had.
        TextWriter plugins = Console.Out;
        Console.SetOut(context.Terminal.Output);
        IHost host = builder.Build();
        Console.SetOut(plugins);
        host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted
            .Register(() => KeyLink.Show(host.Services, context.Terminal, json));
        host.RunAsync(context.Cancellation).GetAwaiter().GetResult();
    }
}
