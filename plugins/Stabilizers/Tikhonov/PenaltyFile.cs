using System.Runtime.InteropServices;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Stabilizers;

/// <summary>Reads a user's own matrix L.</summary>
internal static class PenaltyFile
{
    public static Penalty Read(FileInfo file, StabilizerContext context, double smallness)
    {
        (int count, var penalty, bool isEmpty) = (context.Mesh.Count, new Penalty(context.Mesh.Count), true);
        (int columns, IEnumerable<(int Row, int Column, double Value)> entries) = Entries(file);
        if (columns != count)
        {
            throw new InputException($"{file} has {columns} columns, but the model has {count} cells. Give L one column for each.");
        }

        foreach (var row in entries.GroupBy(entry => entry.Row))
        {
            List<int> cells = [];
            List<double> weights = [];
            foreach ((int cell, double weight) in row.AggregateBy(entry => entry.Column, 0.0, (sum, entry) => sum + entry.Value)
                .Where(entry => entry.Value != 0))
            {
                cells.Add(cell);
                weights.Add(weight);
            }

            penalty.Add(CollectionsMarshal.AsSpan(cells), CollectionsMarshal.AsSpan(weights));
            isEmpty &= cells.Count == 0;
        }

        for (int cell = 0; cell < count; cell++)
        {
            penalty.Add(cell, context.CellWeights[cell] * Math.Sqrt(smallness));
        }

        return isEmpty ? throw new InputException($"{file} holds only zeros, so α would have no effect. Give the matrix L.") : penalty;
    }

    private static (int Columns, IEnumerable<(int Row, int Column, double Value)> Entries) Entries(FileInfo file)
    {
        if (ArrayFile.TryList(file) is not { } arrays)
        {
            var table = Table.ReadMatrix(file);
            return (table.NumericColumns.Count, table.NumericColumns.SelectMany((place, column) =>
                table.Numbers(place).Select((value, row) => (row, column, value))));
        }

        StoredArray[] likely = arrays.Count == 1 ? [arrays[0]] : [.. arrays.Where(array => array.Name is "L" or "l")];
        return likely is [{ Shape: [_, int columns] } only]
            ? (columns, only.ReadEntries())
            : throw new InputException($"{file} holds {string.Join(", ", arrays)}. Give a file with one matrix, or call that matrix L.");
    }
}
