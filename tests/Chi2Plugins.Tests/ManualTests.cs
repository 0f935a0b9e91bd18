using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Chi2Plugins.Tests;

/// <summary>Runs the manual's commands as written. The pages on installing and on plugins are run by the tests of the packages.</summary>
[WholeSystem]
public partial class ManualTests
{
    [TestCase("docs/tour.md", null)]
    [TestCase("docs/places.md", null)]
    [TestCase("docs/matrices.md", null)]
    [TestCase("docs/surveys.md", null)]
    [TestCase("docs/methods.md", null)]
    [TestCase("docs/pipeline.md", null)]
    [TestCase("docs/learned.md", null)]
    [TestCase("docs/joint.md", null)]
    [TestCase("docs/remanence.md", null)]
    [TestCase("docs/configuration.md", "config.json")]
    [TestCase("docs/studies.md", "examples/study.json")]
    public void A_pages_commands_work(string page, string savedAs)
    {
        using Scratch scratch = WithExamples();
        if (savedAs is not null)
        {
            scratch.Write(savedAs, Blocks(page, "json")[0]);
        }

        Assert.That(Run(scratch, string.Concat(Blocks(page, "sh"))), Does.Contain("report.html"));
    }

    [Test, NonParallelizable]
    public void The_first_command_of_the_readme_gives_a_report()
    {
        using Scratch scratch = WithExamples();
        string output = Run(scratch, Blocks("README.md", "sh")[0].Replace("src/Host", $"'{Repository.Root}/src/Host'"));
        Assert.That(output, Does.Contain(scratch["chi2-results/profile/report.html"]));
        Assert.That(scratch["chi2-results/profile/report.html"], Does.Exist);
    }

    [Test]
    public async Task The_service_answers_the_commands_of_its_page()
    {
        using Scratch scratch = WithExamples();
        string address = $"127.0.0.1:{Benchmarks.Postgres.FreePort()}";
        string[] blocks = [.. Blocks("docs/service.md", "sh").Select(block => block.Replace("127.0.0.1:5080", address))];
        ProcessStartInfo serve = Shell(scratch, "exec " + blocks[0]);
        serve.Environment["CHI2_Service__Urls"] = $"http://{address}";
        using Process service = Process.Start(serve);
        try
        {
            Assert.That(await service.StandardOutput.ReadLineAsync(), Does.Contain("Listening"));
            Run(scratch, blocks[1]);
            await HostedService.Until(
                () => Task.FromResult(File.Exists(scratch["chi2-data/results/line1/report.html"])), "the inbox's job");

            string[] lines = blocks[2].Split('\n', 3);
            string id = (string)JsonNode.Parse(Run(scratch, $"{lines[0]}\n{lines[1]}"))["id"];
            Run(scratch, $"{lines[0]}\n{lines[2].Replace("/ID/", $"/{id}/")}");
            Assert.That(await File.ReadAllTextAsync(scratch["report.html"]), Does.Contain("Recovered model"));
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    [Test]
    public void Every_link_leads_somewhere()
    {
        foreach (string page in Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Concat(Directory.GetFiles(Repository.Root, "*.md")))
        {
            foreach (Match link in Link().Matches(File.ReadAllText(page)))
            {
                string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
                Assert.That(target, Does.Exist, page);
                if (link.Groups[2].Success)
                {
                    var anchors = File.ReadLines(target).Where(line => line.StartsWith('#'))
                        .Select(line => line.Trim('#', ' ', '?').Replace(' ', '-'));
                    Assert.That(anchors, Has.Some.EqualTo(link.Groups[2].Value).IgnoreCase, page);
                }
            }
        }
    }

    [Test]
    public void Every_key_of_the_host_is_in_the_manual([Values("Model", "Regional", "Noise", "Solver")] string section)
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "configuration.md"));
        JsonNode schema = Chi2.Run("schema").Json["properties"][section];

        // A section that names a plugin may also be just that name.
        var keys = (schema["anyOf"]?[1] ?? schema)["properties"].AsObject().Select(key => $"`{section}:{key.Key}`");
        Assert.That(keys.Where(key => !page.Contains(key)), Is.Empty);
    }

    internal static string[] Blocks(string page, string language) =>
        [.. File.ReadAllText(Path.Combine(Repository.Root, page)).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0])];

    private static Scratch WithExamples()
    {
        var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Path.Combine(Repository.Root, "examples"), "*", SearchOption.AllDirectories))
        {
            scratch.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllText(file));
        }

        return scratch;
    }

    private static ProcessStartInfo Shell(Scratch scratch, string script)
    {
        Repository.Require(!OperatingSystem.IsWindows(), "a POSIX shell");
        ProcessStartInfo shell = Chi2.Command("sh", "-ec", script);
        shell.WorkingDirectory = scratch.Folder;
        shell.Environment["PATH"] = $"{Chi2.Folder}:{shell.Environment["PATH"]}";
        return shell;
    }

    private static string Run(Scratch scratch, string script)
    {
        Outcome outcome = Chi2.Execute(Shell(scratch, script));
        Assert.That(outcome.ExitCode, Is.Zero, script + outcome.Output + outcome.Error);
        return outcome.Output;
    }

    [GeneratedRegex(@"\]\((?!http)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
