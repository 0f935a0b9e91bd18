namespace Chi2Plugins.Formats;

/// <summary>Reads UBC-GIF mesh files.</summary>
public static class UbcMeshFile
{
    private const int MostIntervals = 100_000;

    /// <summary>Reads a 2D mesh as cell edges in metres: distances that rise, and elevations, the negatives of its depths.</summary>
    /// <exception cref="InputException">The file is not a 2D mesh.</exception>
    public static (double[] X, double[] Z) ReadSection(FileInfo file)
    {
        var words = new Words(
            file, "A UBC 2D mesh has the number of segments, 'start end cells', then 'end cells'; for x, then for depth.");
        double[] x = ReadEdges(), depths = ReadEdges();
        words.End();
        return (x, [.. depths.Select(depth => 0 - depth)]);

        double[] ReadEdges()
        {
            int segments = words.NextCount(MostIntervals);
            List<double> edges = [words.Next("the first edge", _ => true)];
            for (int segment = 0; segment < segments; segment++)
            {
                double start = edges[^1], end = words.Next("an edge beyond the one before", edge => edge > start);
                int cells = words.NextCount(MostIntervals + 1 - edges.Count);
                edges.AddRange(Enumerable.Range(1, cells).Select(i => start + ((end - start) * i / cells)));
            }

            return [.. edges];
        }
    }

    /// <summary>Reads a 3D mesh as cell edges in metres: eastings and northings that rise, and elevations that fall.</summary>
    /// <exception cref="InputException">The file is not a 3D mesh.</exception>
    public static double[][] ReadVolume(FileInfo file)
    {
        var words = new Words(
            file, "A UBC 3D mesh has three counts, the south-west top corner, then that many widths eastwards, northwards and downwards.");
        int[] counts = [.. Enumerable.Range(0, 3).Select(_ => words.NextCount(MostIntervals))];
        double[] corner = [.. counts.Select(_ => words.Next("a coordinate of the corner", _ => true))];
        double[][] edges = [ReadEdges(0, 1), ReadEdges(1, 1), ReadEdges(2, -1)];
        words.End();
        return edges;

        double[] ReadEdges(int axis, int direction)
        {
            List<double> offsets = [0];
            while (offsets.Count <= counts[axis])
            {
                int repeats = words.NextRepeats(counts[axis] + 1 - offsets.Count);
                double start = offsets[^1], width = words.Next("a positive width", width => width > 0);
                offsets.AddRange(Enumerable.Range(1, repeats).Select(i => start + (i * width)));
            }

            return [.. offsets.Select(offset => corner[axis] + (direction * offset))];
        }
    }

    /// <summary>Whether a file begins as a 3D mesh does.</summary>
    internal static bool IsVolume(FileInfo file) => UbcText.Rows(file).Take(2).Count(row => UbcText.LeadingNumbers(row).Length == 3) == 2;

    private sealed class Words(FileInfo file, string layout)
    {
        // "60*20" is queued as "*", "60", "20".
        private readonly Queue<(int Line, string Text)> queue = new(UbcText.Rows(file).SelectMany(row => row.Cells
            .SelectMany(word => word.Split('*') is [string count, string width] ? ["*", count, width] : new[] { word })
            .Select(word => (row.Line, word))));

        public double Next(string what, Predicate<double> isValid) =>
            !queue.TryDequeue(out var word) ? throw Fault($"at its end: expected {what}")
            : Number.Parse(word.Text) is { } value && double.IsFinite(value) && isValid(value) ? value
            : throw Fault($"line {word.Line}: expected {what}");

        public int NextCount(int most) =>
            (int)Next($"a count from 1 to {most}", count => double.IsInteger(count) && count >= 1 && count <= most);

        public int NextRepeats(int most) =>
            queue.TryPeek(out var word) && word.Text == "*" && queue.TryDequeue(out _) ? NextCount(most) : 1;

        public void End()
        {
            if (queue.TryPeek(out var extra))
            {
                throw Fault($"line {extra.Line}: expected the end");
            }
        }

        private InputException Fault(string cause) => new($"{file}, {cause}. {layout}");
    }
}
