using System.CommandLine;
using System.CommandLine.Help;
using Chi2Plugins.Engine;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Host;

/// <summary>Parses the arguments, runs a command, and turns every failure into a message and an exit code.</summary>
internal static class CommandLine
{
    private const int Failed = 1, BadInput = 2;

    public static int Run(string[] args, Terminal terminal, string? cache, CancellationToken cancellation)
    {
        using ServiceProvider services = new ServiceCollection()
            .AddChi2(options => UserPlugins.AddTo(options.PluginDirectories)).BuildServiceProvider();
        var context = new CommandContext(services.GetRequiredService<Inverter>(), terminal, cancellation) { Cache = cache };
        var root = new RootCommand("Solves ill-posed inverse problems, and chooses the regularization parameter itself.")
        {
            InvertCommand.Create(context),
            ForwardCommand.Create(context),
            RunCommand.Create(context),
            PluginsCommand.Create(context),
            SchemaCommand.Create(context),
            ServeCommand.Create(context),
            ServeCommand.CreateForJobs(context),
        };

        PluginLog.Listener.Value = message => terminal.Note([$"log: {message}"]);
        try
        {
            return Run(root, args is [] ? ["--help"] : args, context);
        }
        catch (InputException error)
        {
            terminal.Fail(error.Message);
            return BadInput;
        }
        catch (Exception error)
        {
            Exception cause = error.GetBaseException();
            terminal.Fail(cancellation.IsCancellationRequested ? "Interrupted."
                : Environment.GetEnvironmentVariable("CHI2_TRACE") is not null ? error.ToString()
                : $"{cause.Message} ({cause.GetType().Name} in {PluginBlame.For(error) ?? cause.Source}; CHI2_TRACE=1 shows where.)");
            return Failed;
        }
    }

    private static int Run(RootCommand root, string[] args, CommandContext context)
    {
        ParseResult Parse() => root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

        ParseResult parsed = Parse();
        Command command = parsed.CommandResult.Command;
        PluginFlags? declared = context.Flags.TryGetValue(command, out Flags? own) ? new(own, context.Inverter.Plugins, parsed) : null;
        bool wantsHelp = parsed.Action is HelpAction;
        if (!wantsHelp && declared?.AddUsed() == true)
        {
            parsed = Parse();
        }

        if (parsed.Errors.Count > 0)
        {
            string help = command == root ? "chi2 --help" : $"chi2 {command.Name} --help";
            throw new InputException($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See `{help}`.");
        }

        int code = parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = context.Terminal.Output });
        foreach (string family in wantsHelp ? declared?.Help() ?? [] : [])
        {
            context.Terminal.Print(family);
        }

        return code;
    }
}
