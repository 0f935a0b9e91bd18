using System.Diagnostics;
using System.Globalization;

namespace Chi2Plugins.Tests.Packages;

/// <summary>A copy of the plugins, the program and the stored work that were made with a release, and what that release gave.</summary>
internal sealed class ReleaseKit
{
    /// <summary>How far a figure may move, in percent, when its rule and its stabilizer are named.</summary>
    public const double Rounding = 0.1;

    /// <summary>How much greater an error may be when it rests on the default estimator or the default stabilizer.</summary>
    private const double Worsening = 1.1;

    private static readonly string[] Figures = ["error_mean", "error_median", "error_max", "alpha_mean", "alpha_median", "misfit_mean"];
    private readonly string folder = $"kits/{Guid.NewGuid():N}";

    public ReleaseKit(string version)
    {
        string original = Repository.Shared($"releases/{version}");
        foreach (string file in Directory.GetFiles(original, "*", SearchOption.AllDirectories))
        {
            string copy = this[Path.GetRelativePath(original, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }
    }

    public string this[string name] => Installation.User.Home[$"{folder}/{name}"];

    /// <summary>Runs a script, which must succeed, with today's tool and packages and none of the user's own plugins.</summary>
    public string Run(string script)
    {
        ProcessStartInfo shell = Installation.User.Shell(folder, script);
        shell.Environment["CHI2_HOME"] = Directory.CreateDirectory(this["home"]).FullName;
        shell.Environment["PACKAGES"] = Installation.User.Home[Installation.PackageFolder];
        shell.Environment["VERSION"] = typeof(IProblem).Assembly.GetName().Version.ToString(3);
        return Newcomer.Run(shell);
    }

    /// <summary>Compares a study's summary.csv with the release's.</summary>
    /// <param name="actualFile">Today's.</param>
    /// <param name="expectedFile">The release's.</param>
    /// <param name="findsErrors">Whether the study leaves the errors to be found, which is done by today's method.</param>
    public void AssertSummary(string actualFile, string expectedFile, bool findsErrors = false)
    {
        Dictionary<string, string>[] actual = ReadRows(actualFile), expected = ReadRows(expectedFile);
        Assert.That(actual, Has.Length.EqualTo(expected.Length));
        using IDisposable all = Assert.EnterMultipleScope();
        foreach ((Dictionary<string, string> now, Dictionary<string, string> then) in actual.Zip(expected))
        {
            string[] exact = [.. then.Keys.TakeWhile(column => column != "runs"), "runs", "failed"];
            string row = string.Join(", ", exact.Select(column => then[column]));
            Assert.That(now.Keys, Is.SupersetOf(then.Keys));
            Assert.That(string.Join(", ", exact.Select(column => now[column])), Is.EqualTo(row));
            if (findsErrors || then["estimator"] == "auto" || !then.ContainsKey("Stabilizer"))
            {
                Assert.That(Number(now["error_mean"]), Is.LessThan(Worsening * Number(then["error_mean"])), row);
                continue;
            }

            foreach (string figure in Figures)
            {
                Assert.That(Number(now[figure]), Is.EqualTo(Number(then[figure])).Within(Rounding).Percent, $"{figure} of {row}");
            }
        }
    }

    /// <summary>The files of the store's jobs, each under its job's id and its own name.</summary>
    public Dictionary<string, byte[]> StoredResults() => Directory.GetFiles(this["store/results"], "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(this["store/results"], file), File.ReadAllBytes);

    /// <summary>The jobs end as done, and the stored files are served as they were.</summary>
    public static async Task AssertServes(HostedService service, string[] jobs, Dictionary<string, byte[]> stored)
    {
        foreach (string job in jobs)
        {
            Assert.That((string)(await service.Ended(job))["status"], Is.EqualTo("done"), job);
        }

        foreach ((string name, byte[] bytes) in stored)
        {
            string[] parts = name.Split('/', 2);
            Assert.That(await service.Client.GetByteArrayAsync($"/api/jobs/{parts[0]}/files/{parts[1]}"), Is.EqualTo(bytes), name);
        }
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public Dictionary<string, string>[] ReadRows(string file)
    {
        string[][] lines = [.. File.ReadLines(this[file]).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
