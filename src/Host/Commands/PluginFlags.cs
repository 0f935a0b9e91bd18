using System.CommandLine;
using System.CommandLine.Parsing;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

/// <summary>Finds the flags that plugins declare. That takes loading them, so it goes only as far as the command line needs.</summary>
/// <param name="flags">The command's own flags.</param>
/// <param name="plugins">The installed plugins.</param>
/// <param name="parsed">The command line, as far as those flags explain it.</param>
internal sealed class PluginFlags(Flags flags, PluginSource plugins, ParseResult parsed)
{
    /// <summary>Adds those that the command line uses, and says whether there were any.</summary>
    public bool AddUsed()
    {
        HashSet<string> unknown = [.. Strays().Select(text => text.Split('=', ':')[0]).Where(text => text is ['-', '-', _, ..])];
        int count = unknown.Count;
        using IEnumerator<PluginFlag> declared = Declared().GetEnumerator();
        while (unknown.Count > 0 && declared.MoveNext())
        {
            if (unknown.Remove(declared.Current.Name))
            {
                flags.Add(declared.Current);
            }
        }

        return unknown.Count < count;
    }

    /// <summary>All of them by family, to follow the command's own help.</summary>
    public IEnumerable<string> Help()
    {
        static string Usage(PluginFlag flag) => flag.Values.Length == 0 ? flag.Name : $"{flag.Name} <{flag.Values}>";

        PluginFlag[] all = [.. Declared()];
        int width = all.Select(flag => Usage(flag).Length).DefaultIfEmpty().Max();
        return all.GroupBy(flag => flag.Family).OrderByDescending(family => family.Count()).Select(family =>
            $"{family.Key}:\n{string.Concat(family.Select(flag => $"  {Usage(flag).PadRight(width)}  {flag.Help}\n"))}");
    }

    /// <summary>The words that no flag has taken. An unknown flag passes for the command's argument if it comes first.</summary>
    private IEnumerable<string> Strays() => parsed.CommandResult.Children.OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens, (_, token) => token.Value).Concat(parsed.UnmatchedTokens);

    /// <summary>Where two plugins declare one flag, one that is named prevails, and then one that can be recognized from files.</summary>
    private IEnumerable<PluginFlag> Declared()
    {
        Settings settings = SettingsSoFar();
        bool IsNamed(PluginEntry entry) => entry.Name.Equals(settings[$"{entry.Kind}:Name"]?.Value, StringComparison.OrdinalIgnoreCase);

        IEnumerable<PluginEntry> entries = flags.Kinds.SelectMany(plugins.For(settings).OfKind)
            .OrderByDescending(IsNamed).ThenByDescending(entry => entry.IsRecognizable);
        foreach (PluginFlag flag in entries.SelectMany(PluginFlag.Of).DistinctBy(flag => flag.Name))
        {
            if (flag.IsWellFormed && !flags.Has(flag.Name))
            {
                yield return flag;
            }
        }
    }

    /// <summary>A configuration file may name plugins too.</summary>
    private Settings SettingsSoFar()
    {
        string[] files = parsed.CommandResult.Command.Name == RunCommand.Name ? [.. Strays().Where(File.Exists)] : [];
        string? config = Array.Find(files, file => file.EndsWith(".json", StringComparison.OrdinalIgnoreCase));
        return flags.Read(parsed, config is null ? new([]) : ConfigFile.Read(config));
    }
}
