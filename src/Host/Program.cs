using Chi2Plugins.Host;

Chi2Plugins.Engine.PluginAssembly.WarmUp();
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var interruption = new CancellationTokenSource();

// The first Ctrl-C stops the work cleanly; a second ends the process at once.
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
};

// Only the terminal keeps the standard output, so that nothing that a plugin prints can spoil the JSON there.
var terminal = new Terminal(Console.Out, Console.Error, isLive: !Console.IsErrorRedirected);
Console.SetOut(Console.Error);
return CommandLine.Run(args, terminal, StartupProfile.UsualFolder(), interruption.Token);
