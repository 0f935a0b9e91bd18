using System.Diagnostics;
using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Benchmarks;

/// <summary>The time to read files of some size and of ten times that size, and to refuse an absurd count.</summary>
internal static class Readers
{
    private const int Rows = 100_000;

    public static void Run()
    {
        Directory.CreateDirectory(Bench.Scratch(""));
        Compare("CSV survey, 5 columns", rows => Stations(rows, ",").Prepend("x,y,z,gravity,sigma"), ReadSurvey);
        Compare(
            "The same, decimal commas",
            rows => Stations(rows, ";").Select(row => row.Replace('.', ',')).Prepend("x;y;z;g;sd"),
            ReadSurvey);
        Compare("UBC-GIF survey", rows => Stations(rows, " ").Prepend($"{rows}"), ReadSurvey);
        static string Row(int row) => string.Join(',', Enumerable.Range(9 * row, 9).Select(Noise));
        Compare("Table, 9 columns", rows => Enumerable.Range(0, rows).Select(Row), file =>
        {
            Table table = Table.Read(file);
            _ = table.NumericColumns.Select(table.Numbers).ToArray();
        });

        double refusal = Seconds(Stations(Rows, " ").Prepend("1000000000"), file =>
        {
            try
            {
                ReadSurvey(file);
                throw new InvalidOperationException("A count of a billion was accepted.");
            }
            catch (InputException)
            {
                // The refusal is what is timed.
            }
        });
        Console.WriteLine($"  {"A billion rows declared",-28}refused in {refusal:F3} s");
    }

    private static void Compare(string name, Func<int, IEnumerable<string>> lines, Action<FileInfo> read)
    {
        // The large file comes first, so that the small one is not timed on code that has yet to be optimized.
        double large = Seconds(lines(10 * Rows), read), small = Seconds(lines(Rows), read);
        Console.WriteLine($"  {name,-28}{Rows} rows {small,6:F3} s   {10 * Rows} rows {large,6:F3} s   {large / small:F1} times");
    }

    private static double Seconds(IEnumerable<string> lines, Action<FileInfo> read)
    {
        string path = Bench.Scratch("reader.txt");
        File.WriteAllLines(path, lines);
        double least = Enumerable.Range(0, 3).Min(_ =>
        {
            GC.Collect();
            var clock = Stopwatch.StartNew();
            read(new FileInfo(path));
            return clock.Elapsed.TotalSeconds;
        });
        File.Delete(path);
        return least;
    }

    private static void ReadSurvey(FileInfo file) => Survey.ReadMap(file, new Options { Data = file }, null, Anomaly.Gravity);

    private static string Noise(int index) => Invariant($"{Math.Sin(index):F6}");

    private static IEnumerable<string> Stations(int count, string separator) => Enumerable.Range(0, count).Select(i =>
        string.Join(separator, Invariant($"{500_000 + (i % 1000 * 12.5)}"), Invariant($"{6_000_000 + (i / 1000 * 12.5)}"), "80.5", Noise(i),
            "0.05"));

    private sealed class Options : SurveyOptions;
}
