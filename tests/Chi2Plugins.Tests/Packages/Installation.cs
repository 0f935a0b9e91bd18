using System.Diagnostics;

namespace Chi2Plugins.Tests.Packages;

/// <summary>Makes the packages and installs the tool and the templates as the manual says, once for all tests in this folder.</summary>
[SetUpFixture, Parallelizable(ParallelScope.Self | ParallelScope.Fixtures)]
public sealed class Installation
{
    internal const string InstallPage = "docs/install.md", PluginsPage = "docs/plugins.md";
    internal const string Checkout = "check out", PackageFolder = $"{Checkout}/artifacts/packages";
    internal static readonly string[] Install = ManualTests.Blocks(InstallPage, "sh"), Plugins = ManualTests.Blocks(PluginsPage, "sh");

    internal static Newcomer User { get; private set; }

    [OneTimeSetUp]
    public static void PackAndInstall()
    {
        Repository.Require(!OperatingSystem.IsWindows(), "a POSIX shell");
        User = new Newcomer();
        RunInRepository(Install[0]);
        User.Run(Checkout, Install[1] + Plugins[0]);
    }

    [OneTimeTearDown]
    public static void Uninstall()
    {
        using Newcomer user = User;
        user?.Run(Checkout, Install[3]);
    }

    /// <summary>Builds from the real sources, and leaves the developer's own artifacts alone.</summary>
    internal static void RunInRepository(string script)
    {
        ProcessStartInfo shell = Chi2.Command("sh", "-ec", script.Replace("artifacts/", $"'{User.Home[Checkout]}'/artifacts/"));
        shell.WorkingDirectory = Repository.Root;
        Chi2.Build(shell).Succeeded(script);
    }
}
