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
        Directory.CreateDirectory(folder);
        string name = $"journal-{Fingerprint(plan)}.jsonl";
        string path = Path.GetFullPath(Path.Combine(folder, name));
        HasNeighbours = Directory.GetFiles(folder, "journal-*.jsonl").Any(other => Path.GetFileName(other) != name);
        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        byte[] text = new byte[file.Length];
        file.ReadExactly(text);

        // Whatever follows the last whole record was torn by a crash.
        int end = ReadRecords(text);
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
        hash.AppendData(BitConverter.GetBytes(plan.Options.Draws));
        foreach (StudyCase which in plan.Cases)
        {
            IEnumerable<string> settings = which.Bound
                .Where(pair => pair.Key != "Plugins")
                .Select(pair => $"{pair.Key}={WithoutFolders(pair.Value)}");
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', [which.Estimator, .. settings, ""])));
        }

        // One type from each assembly of the program that shapes the numbers.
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

    /// <summary>An option's value as text, in which files have only their names.</summary>
    private static string WithoutFolders(object? value)
    {
        FileInfo[] files = InputFiles.In(value);
        return files.Length > 0 ? string.Join(',', files.Select(input => input.Name)) : OptionValue.Format(value);
    }

    /// <summary>Takes in the whole records at the start of a journal's text, and returns the number of their bytes.</summary>
    private int ReadRecords(byte[] text)
    {
        int end = 0;
        while (true)
        {
            int newline = Array.IndexOf(text, (byte)'\n', end);
            RunRecord? record = newline < 0 ? null : Parse(text.AsSpan(end..newline));
            if (record is null)
            {
                return end;
            }

            Records.Add(record);
            end = newline + 1;
        }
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
