using Chi2Plugins.Service;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Win32.SafeHandles;

namespace Chi2Plugins.Host;

/// <summary>Shows whoever started the service the link that opens its page with the key. The log only says where the key is.</summary>
internal static class KeyLink
{
    private const int StandardError = 2;

    /// <param name="services">Those of a service that has started.</param>
    /// <param name="terminal">The link goes to its standard error, unless that would give the key away.</param>
    /// <param name="logsJson">Whether a program collects the output, so that only a person at a terminal is to be shown the link.</param>
    public static void Show(IServiceProvider services, Terminal terminal, bool logsJson)
    {
        bool isPrivate = !Console.IsErrorRedirected || (!logsJson && OnlyOwnerReadsErrors());
        if (isPrivate && services.GetRequiredService<ServiceKey>() is { KeptIn: not null, Value: string key })
        {
            WebServer server = services.GetServices<IHostedService>().OfType<WebServer>().Single();
            terminal.Note([$"Open {ServiceKey.Link(server.Addresses.First(), key)}"]);
        }
    }

    /// <summary>True of a pipe or a private file, and false of a log that others can read or the socket of systemd's journal.</summary>
    private static bool OnlyOwnerReadsErrors()
    {
        if (OperatingSystem.IsWindows())
        {
            return false;
        }

        using var errors = new SafeFileHandle(StandardError, ownsHandle: false);
        return (File.GetUnixFileMode(errors) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) == UnixFileMode.None;
    }
}
