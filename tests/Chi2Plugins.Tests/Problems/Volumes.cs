using Chi2Plugins.Engine;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Problems;

/// <summary>Loads 3D problems as the host does, recognition included, from files in a scratch folder.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal abstract class Volumes : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Takes options of the Problem section as "Key=Value".</summary>
    protected static ProblemPlan Plan(params string[] options) => ProblemPlan.Bind(
        new SectionBinder(Settings.From(
            options.Select(option => option.Split('=', 2)).Select(pair => KeyValuePair.Create("Problem:" + pair[0], pair[1])), "a test")),
        Cases.Catalog);

    protected static ProblemDefinition Load(params string[] options) => Plan(options).Load(default);

    protected static string Rows(IEnumerable<(double X, double Y, double Z)> stations, string rest = "") =>
        string.Concat(stations.Select(station => Invariant($"{station.X} {station.Y} {station.Z} {rest}\n")));

    protected static IEnumerable<(double X, double Y, double Z)> Grid(int columns, int rows, double step, double corner, double z) =>
        Enumerable.Range(0, columns * rows).Select(i => (corner + (i % columns * step), corner + (i / columns * step), z));

    /// <summary>Writes a file, and gives the option that names it.</summary>
    protected string File(string key, string text) => $"{key}={scratch.Write(key + ".txt", text).FullName}";
}
