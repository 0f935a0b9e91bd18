using System.Diagnostics;

namespace Chi2Plugins.Tests.Packages;

/// <summary>Someone with an empty home folder, whose tools, templates, packages and plugins all go away with the test.</summary>
internal sealed class Newcomer : IDisposable
{
    public Newcomer()
    {
        // The packages of others come from what building this checkout has cached, so no network is needed. Ours never do.
        string cache = Run(Chi2.Command("dotnet", "nuget", "locals", "global-packages", "--list", "--force-english-output"))
            .Split(": ", 2)[1].Trim();
        Directory.CreateDirectory(Home["feed"]);
        foreach (DirectoryInfo package in new DirectoryInfo(cache).GetDirectories()
            .Where(each => !each.Name.StartsWith("chi2plugins.", StringComparison.Ordinal)))
        {
            Directory.CreateSymbolicLink(Home[$"feed/{package.Name}"], package.FullName);
        }

        Home.Write("NuGet.Config",
            """<configuration><packageSources><clear /><add key="cached" value="feed" /></packageSources></configuration>""");
    }

    public Scratch Home { get; } = new();

    public static string Run(ProcessStartInfo command) => Chi2.Execute(command).Succeeded(string.Join(' ', command.ArgumentList));

    /// <summary>Runs a script, which must succeed, in a folder under the home.</summary>
    public string Run(string folder, string script) => Run(Shell(folder, script));

    public ProcessStartInfo Shell(string folder, string script)
    {
        ProcessStartInfo shell = Chi2.Command("sh", "-ec", script);
        shell.WorkingDirectory = Directory.CreateDirectory(Home[folder]).FullName;
        shell.Environment["HOME"] = shell.Environment["DOTNET_CLI_HOME"] = Home.Folder;
        shell.Environment["NUGET_PACKAGES"] = Home[".nuget/packages"];
        shell.Environment["PATH"] = $"{Home[".dotnet/tools"]}:{shell.Environment["PATH"]}";
        shell.Environment["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = shell.Environment["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false";
        shell.Environment.Remove("CHI2_HOME");
        shell.Environment.Remove("XDG_DATA_HOME");
        return shell;
    }

    /// <summary>Puts a copy of the example profile in a folder under the home.</summary>
    public void CopyProfile(string folder) =>
        Home.Write($"{folder}/profile.csv", File.ReadAllText(Path.Combine(Repository.Root, "examples", "profile.csv")));

    public void Dispose() => Home.Dispose();
}
