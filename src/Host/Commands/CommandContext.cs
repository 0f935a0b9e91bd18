using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

/// <summary>What every command works with.</summary>
internal sealed record CommandContext(Inverter Inverter, Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>The flags of the commands that plugins may add to.</summary>
    public Dictionary<Command, Flags> Flags { get; } = [];

    /// <summary>The folder for a <see cref="StartupProfile"/>.</summary>
    public string? Cache { get; init; }
}
