using System.Text.Json;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Service;

/// <summary>An errand, such as one part of a job, done by the same code as <c>chi2 run</c>.</summary>
internal sealed class JobWork(JobOrder order, PluginCatalog catalog, Action<string> progress, CancellationToken cancellation)
{
    private readonly Settings settings = order.Settings();
    private readonly PluginSource source = new(catalog);

    public JobOutcome Do()
    {
        MemoryBudget.Limit.Value = (long)order.MaxMiB << 20;
        using IDisposable? readers = order.Errand == Errand.List ? null : catalog.UseReaders();
        StudyPlan? study = StudyPlan.IsStudy(settings) ? new StudyPlan(settings, source, settings) : null;
        return order.Errand switch
        {
            Errand.List => new() { Listing = List() },
            Errand.Check => new() { Needs = Check(study) },
            Errand.Preview => new() { Preview = study is null ? Read() : Read(study) },
            _ when study is null => new() { Workers = Invert() },
            _ => order.Part > 0 ? new() { Share = MakeShare(study) } : new() { Workers = Finish(study) },
        };
    }

    private static PreviewView Describe(PreparedInversion inversion, params string[] heading) => new(
        inversion.Plan.Problem.Name, [.. heading, .. new Preview(inversion).Lines()], [.. FindingLog.Messages(inversion.Findings)]);

    private JsonObject List() => new PluginListing(catalog, beforeCreating: entry =>
    {
        progress(entry.Title);
        if (order.Barred.TryGetValue(entry.Title, out string? reason))
        {
            throw entry.FailedToLoad(reason);
        }
    }).ToJson();

    private Needs Check(StudyPlan? study)
    {
        IEnumerable<KeyValuePair<string, object?>> bound = study?.Bound ?? new StudyCase([], settings.Without("Study"), source).Bound;
        return new Needs(
            [.. InputFiles.WithSideFiles(bound).Select(files => Array.ConvertAll(files, file => file.FullName))],
            (study?.Cases.Length * study?.Options.Draws) ?? 1);
    }

    private PreviewView Read() => Describe(new Inverter(source).Prepare(settings.Without("Study"), cancellation));

    private PreviewView Read(StudyPlan study) => Describe(
        study.Cases[0].Plan.Prepare(study.Load(study.Cases[0], cancellation)),
        FormattableString.Invariant($"A study. Cases: {study.Cases.Length}. Draws of each: {study.Options.Draws}. The first case:"));

    private string[] Invert()
    {
        new Inverter(source).Invert(settings.Without("Study"), step => progress(InversionFiles.Describe(step)), cancellation)
            .Save(order.Output);
        return [order.Worker];
    }

    private Share MakeShare(StudyPlan plan)
    {
        RunKey[] runs = [.. plan.Runs];
        int End(int part) => part * runs.Length / order.Job.Shares;
        List<RunRecord?> records = [];
        StudyRunner.Run(plan, runs[End(order.Part - 1)..End(order.Part)], records.Add, cancellation);
        IEnumerable<string> lines = records.OfType<RunRecord>()
            .Select(record => JsonSerializer.Serialize(record, RunRecordJson.Default.RunRecord));
        return new Share(order.Worker, plan.PluginsHash(), string.Join('\n', lines));
    }

    /// <summary>Runs made with other versions of the plugins are made again, so that one study never mixes versions.</summary>
    private string[] Finish(StudyPlan plan)
    {
        string version = plan.PluginsHash();
        Share[] shares = [.. order.Shares.Where(share => share.Plugins == version)];
        IEnumerable<RunRecord> made = shares.SelectMany(share => share.Records.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .Select(line => JsonSerializer.Deserialize(line, RunRecordJson.Default.RunRecord)!);
        void Report(int done, int total) => progress(Study.Describe(done, total));
        Study.Run(plan, order.Job.Title, order.Output, _ => { }, Report, cancellation, made);
        return [.. shares.Select(share => share.Worker).DefaultIfEmpty(order.Worker)];
    }
}
