namespace Chi2Plugins.Formats;

/// <summary>Reads UBC-GIF mesh files.</summary>
public static class UbcMeshFile
{
    private const int MostIntervals = 100_000;

    /// <summary>Reads a 2D mesh as cell edges in metres: distances that rise, and elevations, the negatives of its depths.</summary>
    /// <exception cref="InputException">The file is not a 2D mesh.</exception>
    public static (double[] X, double[] Z) ReadSection(FileInfo file)
    {
        var tokens = new Queue<(int Line, string Text)>(TextFile.ReadLines(file).SelectMany((line, index) =>
            line.Split('!')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(text => (index + 1, text))));
        double[] x = ReadEdges(), depths = ReadEdges();
        return tokens.TryPeek(out var extra) ? throw Fault($"line {extra.Line}: expected the end")
            : (x, [.. depths.Select(depth => 0 - depth)]);

        double[] ReadEdges()
        {
            int segments = NextCount(MostIntervals);
            List<double> edges = [Next("the first edge", _ => true)];
            for (int segment = 0; segment < segments; segment++)
            {
                double start = edges[^1], end = Next("an edge beyond the one before", edge => edge > start);
                int cells = NextCount(MostIntervals + 1 - edges.Count);
                edges.AddRange(Enumerable.Range(1, cells).Select(i => start + ((end - start) * i / cells)));
            }

            return [.. edges];
        }

        int NextCount(int most) => (int)Next($"a count from 1 to {most}", count => double.IsInteger(count) && count >= 1 && count <= most);

        double Next(string what, Predicate<double> isValid) =>
            !tokens.TryDequeue(out var token) ? throw Fault($"at its end: expected {what}")
            : Number.Parse(token.Text) is { } value && double.IsFinite(value) && isValid(value) ? value
            : throw Fault($"line {token.Line}: expected {what}");

        InputException Fault(string cause) => new(
            $"{file}, {cause}. A UBC 2D mesh has the number of segments, 'start end cells', then 'end cells'; for x, then for depth.");
    }
}
