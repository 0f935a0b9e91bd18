using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>The folders in which jobs are worked on: filled from the job store before, and gathered up after.</summary>
internal sealed class JobFolders(DataFolder folder, JobStore store, FileStore files)
{
    private const string InputsFolder = "inputs";

    public JobOrder Prepare(Job job, int part)
    {
        Directory.CreateDirectory(Path.Combine(folder.Jobs, job.Token));
        Disk.CreateWhole(InputsOf(job), folder.NewScratch(), draft => files.CopyTo(draft, job, FileStore.Inputs));
        return new JobOrder(Errand.Work, job, [.. JobText.Unpack(store.SettingsOf(job), job, InputsOf(job))])
        {
            Part = part,
            Output = OutputOf(job),
            Shares = part == 0 ? [.. store.SharesOf(job)] : [],
        };
    }

    /// <summary>A text with the job's files named as its results hold them, and not by where they were worked on.</summary>
    public string Localize(string text, Job job, string prefix = "")
    {
        string inputs = InputsOf(job) + Path.DirectorySeparatorChar;
        return new[] { inputs, inputs.Replace(@"\", @"\\", StringComparison.Ordinal) }
            .Aggregate(text, (all, form) => all.Replace(form, prefix, StringComparison.Ordinal));
    }

    /// <summary>The output with the job's label and its inputs, from which config.json repeats it wherever the folder goes.</summary>
    public (string Name, string Path)[] Gather(Job job, string[] workers)
    {
        string output = OutputOf(job);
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

    private string InputsOf(Job job) => Path.Combine(folder.Jobs, job.Token, InputsFolder);

    private string OutputOf(Job job) => Path.Combine(folder.Jobs, job.Token, "output");
}
