using System.Text.Json;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>The work of one part of a job, done by the same code as <c>chi2 run</c>.</summary>
internal sealed class JobWork(Chi2ServiceOptions options, DataFolder folder, JobStore store, FileStore files, LivePlugins plugins)
{
    private const string InputsFolder = "inputs";

    private static string Worker => FormattableString.Invariant($"{Environment.MachineName}/{Environment.ProcessId}");

    /// <summary>Makes one share of a study's runs.</summary>
    public Share MakeShare(Job job, int number, CancellationToken cancellation) => With(job, (settings, source) =>
    {
        var plan = new StudyPlan(settings, source, settings);
        RunKey[] runs = [.. plan.Runs];
        List<RunRecord?> records = [];
        StudyRunner.Run(
            plan, runs[((number - 1) * runs.Length / job.Shares)..(number * runs.Length / job.Shares)], records.Add, cancellation);
        IEnumerable<string> lines = records.OfType<RunRecord>()
            .Select(record => JsonSerializer.Serialize(record, RunRecordJson.Default.RunRecord));
        return new Share(Worker, PluginsOf(plan), string.Join('\n', lines));
    });

    /// <summary>Makes a job's results, and returns their files.</summary>
    public (string Name, string Path)[] MakeResults(Job job, Action<string> progress, CancellationToken cancellation) =>
        With(job, (settings, source) =>
    {
        string output = Path.Combine(folder.Jobs, job.Token, "output");
        Share[] shares = [];
        if (StudyPlan.IsStudy(settings))
        {
            // Runs made with other versions of the plugins are made again, so that one study never mixes versions.
            var plan = new StudyPlan(settings, source, settings);
            string version = PluginsOf(plan);
            shares = [.. store.SharesOf(job).Where(share => share.Plugins == version)];
            IEnumerable<RunRecord> made = shares.SelectMany(share => share.Records.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                .Select(line => JsonSerializer.Deserialize(line, RunRecordJson.Default.RunRecord)!);
            Study.Run(plan, job.Title, output, _ => { }, (done, total) => progress(Study.Describe(done, total)), cancellation, made);
        }
        else
        {
            new Inverter(source).Invert(settings.Without("Study"), step => progress(InversionFiles.Describe(step)), cancellation)
                .Save(output);
        }

        return Gather(job, output, [.. shares.Select(share => share.Worker).DefaultIfEmpty(Worker)]);
    });

    /// <summary>A text with the job's files named as its results hold them, and not by where they were worked on.</summary>
    public string Localize(string text, Job job, string prefix = "")
    {
        string inputs = InputsOf(job) + Path.DirectorySeparatorChar;
        return new[] { inputs, inputs.Replace(@"\", @"\\", StringComparison.Ordinal) }
            .Aggregate(text, (all, form) => all.Replace(form, prefix, StringComparison.Ordinal));
    }

    private static string PluginsOf(StudyPlan plan) => LivePlugins.Version.Hash(plan.Cases.SelectMany(each => each.Plugins));

    private string InputsOf(Job job) => Path.Combine(folder.Jobs, job.Token, InputsFolder);

    private T With<T>(Job job, Func<Settings, PluginSource, T> work)
    {
        MemoryBudget.Limit.Value = (long)options.MaxJobMiB << 20;
        Directory.CreateDirectory(Path.Combine(folder.Jobs, job.Token));
        Disk.CreateWhole(InputsOf(job), folder.NewScratch(), draft => files.CopyTo(draft, job, FileStore.Inputs));
        Settings settings = JobText.Unpack(store.SettingsOf(job), job, InputsOf(job));
        using LivePlugins.Lease lease = plugins.AcquireFor(job, settings);

        // How many threads a study gets is for the service to say.
        return work(new(settings.Select(setting => setting.IsAt("Study:Threads") ? setting with { Value = null } : setting)), lease.Source);
    }

    /// <summary>The output with the job's label and its inputs, from which config.json repeats it wherever the folder goes.</summary>
    private (string Name, string Path)[] Gather(Job job, string output, string[] workers)
    {
        foreach (string path in Directory.GetFiles(output)
            .Where(path => Path.GetFileName(path) is "config.json" or "result.json" or "report.html" or "runs.csv"))
        {
            File.WriteAllText(path, Localize(File.ReadAllText(path), job, InputsFolder + "/"));
        }

        var label = new JsonObject
        {
            ["formatVersion"] = InversionFiles.FormatVersion,
            ["id"] = job.Id,
            ["token"] = job.Token,
            ["partsByWorker"] = new JsonObject(
                workers.CountBy(worker => worker).Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value))),
        };
        File.WriteAllText(Path.Combine(output, Results.Label), label.ToText());

        // An attempt that was killed may have left its staging folder or journal.
        return
        [
            .. Disk.FilesUnder(output).Where(file => file.Name[0] != '.' && !file.Name.EndsWith(".jsonl", StringComparison.Ordinal)),
            .. Disk.FilesUnder(InputsOf(job)).Select(file => ($"{InputsFolder}/{file.Name}", file.Path)),
        ];
    }
}
