using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>The records of an unfinished study, one JSON line each, in a file named after all that the results depend on.</summary>
internal sealed class Journal : IDisposable
{
    private readonly FileStream file;

    /// <summary>Opens a study's journal for this process alone, and reads what it holds.</summary>
    public Journal(StudyPlan plan, string folder)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"journal-{Fingerprint(plan)}.jsonl");
        HasNeighbours = Directory.GetFiles(folder, "journal-*.jsonl").Any(other => Path.GetFileName(other) != Path.GetFileName(path));
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        byte[] text = new byte[file.Length];
        file.ReadExactly(text);

        // Whatever follows the last whole record was torn by a crash.
        int end = 0;
        while (Array.IndexOf(text, (byte)'\n', end) is >= 0 and int next && Parse(text.AsSpan(end..next)) is RunRecord record)
        {
            Records.Add(record);
            end = next + 1;
        }

        file.SetLength(end);
        file.Position = end;
    }

    public List<RunRecord> Records { get; } = [];

    /// <summary>Whether the folder holds the journal of some other study.</summary>
    public bool HasNeighbours { get; }

    public void Append(RunRecord record)
    {
        file.Write([.. JsonSerializer.SerializeToUtf8Bytes(record, RunRecordJson.Default.RunRecord), (byte)'\n']);
        Records.Add(record);
    }

    public void Delete()
    {
        file.Dispose();
        File.Delete(file.Name);
    }

    public void Dispose() => file.Dispose();

    /// <summary>A hash of the settings, the input files, the plugins and the program itself, but not of where any of them lies.</summary>
    private static string Fingerprint(StudyPlan plan)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        static string Text(object? value) => InputFiles.In(value) is [_, ..] files
            ? string.Join(',', files.Select(input => input.Name))
            : OptionValue.Format(value);
        hash.AppendData(BitConverter.GetBytes(plan.Options.Draws));
        foreach (StudyCase which in plan.Cases)
        {
            IEnumerable<string> settings =
                which.Bound.Where(pair => pair.Key != "Plugins").Select(pair => $"{pair.Key}={Text(pair.Value)}");
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', [which.Estimator, .. settings, ""])));
        }

        foreach (Type part in (Type[])[typeof(Journal), typeof(Solution), typeof(Spectrum)])
        {
            hash.AppendData(part.Module.ModuleVersionId.ToByteArray());
        }

        foreach (FileInfo input in InputFiles.WithSideFiles(plan.Bound).SelectMany(files => files))
        {
            using FileStream content = input.OpenRead();
            hash.AppendData(SHA256.HashData(content));
        }

        hash.AppendData(Convert.FromHexString(plan.PluginsHash()));
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 12);
    }

    private static RunRecord? Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, RunRecordJson.Default.RunRecord);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
