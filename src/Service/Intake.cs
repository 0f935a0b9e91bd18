using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>A configuration that has been checked, with its files renamed to lie under one folder.</summary>
internal sealed record Submission(Settings Settings, (string Name, string Path)[] Inputs, int Shares);

/// <summary>The one way in for jobs, from the inbox or over HTTP.</summary>
internal sealed class Intake(Chi2ServiceOptions options, JobStore store, Inquirer inquirer, Dispatcher dispatcher, Telemetry telemetry)
{
    private const int MostShares = 16, RunsPerShare = 10;

    public bool IsFull => store.CountActive() >= options.MaxQueue;

    /// <summary>Checks every key, and finds the files that the job needs.</summary>
    /// <exception cref="InputException">The configuration is at fault.</exception>
    public async Task<Submission> Examine(Settings settings, CancellationToken left)
    {
        Needs needs = await Check(settings, left);
        Dictionary<string, string> names = Name(needs.Files);
        if (names.Keys.Sum(path => new FileInfo(path).Length) > options.MaxUploadBytes)
        {
            throw new InputException(
                $"The job's files hold more than {options.MaxUploadMiB} MiB. Raise Service:MaxUploadMiB, or use `chi2 run`.");
        }

        return new Submission(
            new Settings(settings.Select(setting => Relocate(setting, names))),
            [.. names.Select(pair => (pair.Value, pair.Key))],
            options.IsCluster && needs.Runs > 1 ? Math.Clamp(needs.Runs / RunsPerShare, 2, MostShares) : 0);
    }

    public Job Accept(Submission submission, string token, string id, string title, string? origin)
    {
        var job = new Job(token, id, title.Printable(), origin, submission.Shares, DateTimeOffset.UtcNow)
        {
            IsStudy = StudyPlan.IsStudy(submission.Settings),
        };
        if (!store.Add(job, submission.Settings.Pack(), submission.Inputs))
        {
            // Workers that share an inbox may take one file together.
            return store.Find(token) ?? throw new InputException($"There is a job named {id} already. Rename this one.");
        }

        telemetry.Submitted(job);
        dispatcher.Wake();
        return job;
    }

    private async Task<Needs> Check(Settings settings, CancellationToken left)
    {
        try
        {
            return (await inquirer.Ask(Inquirer.Order(Errand.Check, settings), _ => { }, left)).Needs!;
        }
        catch (TimeoutException error)
        {
            throw new InputException(
                $"The job's keys could not be checked in {inquirer.MostSeconds} s. Try it with `chi2 run`, and look into its plugins.",
                error);
        }
    }

    /// <summary>
    /// Readers find side files by name, so no file is renamed. One that could pass for another's, or for its side file, goes with its own
    /// into a numbered folder.
    /// </summary>
    private static Dictionary<string, string> Name(string[][] groups)
    {
        static string Stem(string path) => Path.GetFileName(path).Split('.')[0].ToUpperInvariant();
        static bool Clash(string one, string other) => one != other && Stem(one) == Stem(other)
            && (Path.GetDirectoryName(one) != Path.GetDirectoryName(other) || one.Equals(other, StringComparison.OrdinalIgnoreCase));
        Dictionary<string, string> names = [];
        List<List<string>> folders = [];
        foreach (string[] group in groups)
        {
            int index = folders.FindIndex(folder => !group.Any(path => folder.Exists(other => Clash(path, other))));
            if (index < 0)
            {
                index = folders.Count;
                folders.Add([]);
            }

            folders[index].AddRange(group);
            string prefix = index == 0 ? "" : FormattableString.Invariant($"folder-{index + 1}/");
            Array.ForEach(group, path => names.TryAdd(path, prefix + Path.GetFileName(path)));
        }

        return names;
    }

    private static Setting Relocate(Setting setting, Dictionary<string, string> names)
    {
        string? NameOf(string path) =>
            path.Contains('\0', StringComparison.Ordinal) ? null : names.GetValueOrDefault(Path.GetFullPath(path, setting.Folder));
        return setting.Value is not string value ? setting
            : setting.IsAt("Plugins") || setting.IsUnder("Plugins") ? setting with { Value = setting.Resolve(value) }
            : setting with { Value = NameOf(value) ?? string.Join(',', value.Split(',').Select(item => NameOf(item.Trim()) ?? item)) };
    }
}
