using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

/// <summary>What every command works with.</summary>
internal sealed record CommandContext(Inverter Inverter, Terminal Terminal, CancellationToken Cancellation);
