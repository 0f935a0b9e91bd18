using PuppeteerSharp;

namespace Chi2Plugins.Tests;

/// <summary>Real Chromium, which is found in the variable CHROMIUM or on the PATH.</summary>
internal static class Chromium
{
    public static Task<IBrowser> Launch()
    {
        string chromium = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, "chromium"), Path.Combine(folder, "chromium-browser") })
            .FirstOrDefault(File.Exists);
        Repository.Require(File.Exists(chromium), "Chromium, on the PATH or in the variable CHROMIUM");
        string[] quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync"];
        return Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
            Timeout = 120_000,
        });
    }
}
