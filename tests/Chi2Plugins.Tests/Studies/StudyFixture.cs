namespace Chi2Plugins.Tests;

/// <summary>A folder with a small blurring problem, in which studies are written and run.</summary>
internal abstract class StudyFixture
{
    protected const string Synthetic = """ "Problem": { "Name": "matrix", "Matrix": "G.csv", "Truth": "truth.csv" } """;

    protected Scratch Folder { get; private set; }

    [SetUp]
    public void WriteProblem()
    {
        Folder = new Scratch();
        int[] cells = [.. Enumerable.Range(0, 12)];
        Folder.Write("G.csv", string.Join('\n', cells.Select(i => string.Join(',', cells.Select(j => Math.Max(0, 4 - Math.Abs(i - j)))))));
        Folder.Write("truth.csv", string.Join('\n', cells.Select(i => i * (11 - i))));
    }

    [TearDown]
    public void RemoveFolder() => Folder.Dispose();

    protected string Config(string study, string rest = Synthetic) =>
        Folder.Write("study.json", $$"""{ {{rest}}, "Study": { {{study}} } }""").FullName;

    protected Outcome Run(string config, string output = "out", params string[] flags) =>
        Chi2.Run(["run", config, "--out", Folder[output], .. flags]);

    protected void Succeed(string config, string output = "out", params string[] flags)
    {
        Outcome outcome = Run(config, output, flags);
        Assert.That(outcome.ExitCode, Is.Zero, outcome.Error);
    }

    protected string Read(string file) => File.ReadAllText(Folder[file]);

    /// <summary>The first cells of each row of summary.csv, the header included.</summary>
    protected string[] Summary(int cells) =>
        [.. File.ReadLines(Folder["out/summary.csv"]).Select(line => string.Join(',', line.Split(',')[..cells]))];

    /// <summary>All but the times, which never repeat.</summary>
    protected Dictionary<string, string> Files(string output) => Directory.GetFiles(Folder[output])
        .Where(file => Path.GetFileName(file) != "times.csv").ToDictionary(Path.GetFileName, File.ReadAllText);
}
