namespace Chi2Plugins.Engine;

/// <summary>Runs a whole study in one process.</summary>
internal static class Study
{
    /// <summary>Makes the runs that the folder's journal lacks, and writes the results there.</summary>
    /// <param name="plan">The study.</param>
    /// <param name="title">What the report calls it.</param>
    /// <param name="folder">Where the results go.</param>
    /// <param name="notify">Told what became of earlier work in the folder.</param>
    /// <param name="progress">Told how many runs are done, of how many.</param>
    /// <param name="cancellation">Stops the work, which a later call takes up.</param>
    /// <param name="madeElsewhere">Runs that need not be made here.</param>
    public static StudyResult Run(
        StudyPlan plan, string title, string folder, Action<string> notify, Action<int, int> progress, CancellationToken cancellation,
        IEnumerable<RunRecord>? madeElsewhere = null)
    {
        Overwriting.CheckInputs(folder, Overwriting.OfStudy, plan.Bound);
        try
        {
            using var journal = new Journal(plan, folder);
            journal.Records.AddRange(madeElsewhere ?? []);
            RunKey[] missing = Missing(plan, journal.Records);
            int total = plan.Cases.Length * plan.Options.Draws;
            int done = total - missing.Length;
            if (done > 0)
            {
                notify(FormattableString.Invariant($"Resuming an interrupted study: {done} of {total} runs are done."));
            }
            else if (journal.HasNeighbours)
            {
                notify($"{folder} holds the journal of a study with other settings, files or plugins. This study starts afresh.");
            }

            StudyRunner.Run(plan, missing, Finished, cancellation);
            var result = new StudyResult(plan, title, journal.Records, cancellation);
            if (result.TotalFailure is Exception cause)
            {
                journal.Delete();
                throw cause;
            }

            StudyFiles.Write(result, folder);
            journal.Delete();
            return result;

            void Finished(RunRecord? record)
            {
                if (record is not null)
                {
                    journal.Append(record);
                }

                done++;
                progress(done, total);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{folder}: the study's journal cannot be kept. {error.Message} "
                + "Check that the study is not running already, and that there is space.",
                error);
        }
    }

    public static string Describe(int done, int total) => FormattableString.Invariant($"run {done} of {total}");

    /// <summary>The runs that remain to be made, given some records.</summary>
    public static RunKey[] Missing(StudyPlan plan, List<RunRecord> records)
    {
        HashSet<RunKey> done = [.. records.Select(record => record.Key)];

        // Field data get no draws of noise, so one run completes their case.
        HashSet<int> field = [.. records.Where(record => record.IsField).Select(record => record.Key.Case)];
        return [.. plan.Runs.Where(run => !done.Contains(run) && !field.Contains(run.Case))];
    }
}
