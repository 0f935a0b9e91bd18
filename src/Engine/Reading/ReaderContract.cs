using System.Text;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Engine;

/// <summary>Offers a reader files that are not its own, and then samples that are.</summary>
/// <param name="entry">The reader.</param>
/// <param name="samples">Files from the user. Where several readers are checked at once, each takes those that it recognizes.</param>
internal sealed class ReaderContract(PluginEntry entry, FileInfo[] samples)
{
    private static readonly (string Name, string What, byte[] Bytes)[] Strangers =
    [
        ("empty", "an empty file", []),
        ("short.txt", "a file of one byte", [(byte)'1']),
        ("survey.csv", "a CSV table", [.. "x,gravity\n0,1.5\n10,2.5\n"u8]),
        ("survey.dat", "a table with no titles", [.. "0 0 1.5\n10 0 2.5\n"u8]),
        ("survey.txt", "a table in UTF-16", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("x\tgravity\n0\t1.5\n")]),
        ("ground.asc", "an ESRI ASCII grid", [.. "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6\n"u8]),
        ("matrix.mtx", "a Matrix Market file", [.. "%%MatrixMarket matrix array real general\n1 1\n2\n"u8]),
        ("noise.bin", "a binary file of no format", [.. Enumerable.Range(0, 5000).Select(i => (byte)(255 - (i * 7)))]),
    ];

    public IEnumerable<Clause> Clauses()
    {
        yield return new("no options", () => PluginEntry.OptionsOf(entry.Create()) is [Option option, ..]
            ? $"Nothing sets a reader's options, such as {option.Name}. Take it from the file or a side file, or make a second reader."
            : null);
        yield return new("other files", FaultWithStrangers);
        yield return new("samples", FaultWithSamples);
        yield return Determinism.Of(Create, [.. OwnSamples().Select(TrialOf)]);
    }

    private static Func<PluginReader, double[]> TrialOf(FileInfo sample) => reader => [.. Fingerprint(reader.Read(sample))];

    /// <summary>Every number, and the code of every letter.</summary>
    private static IEnumerable<double> Fingerprint(object? part) => part switch
    {
        string text => text.Select(letter => (double)letter),
        double[] numbers => numbers,
        IEnumerable<int> counts => counts.Select(count => (double)count),
        IEnumerable<object?> parts => parts.SelectMany(Fingerprint),
        TableContents table => Fingerprint(table.Columns, table.Lines, table.CoordinateSystem),
        NumberColumn column => Fingerprint(column.Title, column.Unit, column.Values),
        TextColumn column => Fingerprint(column.Title, column.Values),
        GridContents grids => Fingerprint(grids.Grids),
        FileGrid grid => Fingerprint(grid.X, grid.Y, grid.Values, grid.Name, grid.Unit, grid.LengthUnit, grid.CoordinateSystem),
        ArrayContents arrays => Fingerprint(arrays.Arrays),
        FileArray array => Fingerprint(array.Name, array.Shape, array.Values),
        _ => [],
    };

    private static IEnumerable<double> Fingerprint(object? first, object? second, params object?[] more) =>
        more.Prepend(second).Prepend(first).SelectMany(Fingerprint);

    private PluginReader Create() => new(entry.Title, (IReader)entry.Create());

    private bool IsRecognized(FileInfo file) => Create().Recognizes(file, ReaderScope.HeadOf(file));

    private FileInfo[] OwnSamples() => Array.FindAll(samples, IsRecognized);

    private string? FaultWithStrangers()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("chi2-check-");
        try
        {
            foreach ((string name, string what, byte[] bytes) in Strangers)
            {
                var file = new FileInfo(Path.Combine(folder.FullName, name));
                File.WriteAllBytes(file.FullName, bytes);
                if (FaultWithStranger(file, what) is string fault)
                {
                    return fault;
                }
            }

            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private string? FaultWithStranger(FileInfo file, string what)
    {
        try
        {
            return IsRecognized(file) ? $"It claims {what}, {file.Name}. Test for a mark or a side file that only its format has." : null;
        }
        catch (InputException error)
        {
            return $"Recognizes threw for {what}: {error.GetBaseException().Message} It sees every input, so let it return false.";
        }
    }

    private string? FaultWithSamples()
    {
        if (samples.Length == 0)
        {
            throw new UncheckableException("It has no file to read. Give one in its format with --sample FILE.");
        }

        FileInfo[] own = OwnSamples();
        foreach (FileInfo sample in own)
        {
            Create().Read(sample);
            Create().SideFiles(sample);
        }

        return own.Length > 0 ? null
            : $"It does not recognize {string.Join(" or ", samples.Select(sample => sample.Name))}. Mend it, or give it a --sample.";
    }
}
