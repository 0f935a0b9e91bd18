using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>Longitudes and latitudes with letters, degree signs or minutes, such as 70.512 W or 36°03′40″S.</summary>
internal static class Angles
{
    private const string Hemispheres = "NSEW", Marks = " °º˚'′’\"″”:dDmM";

    /// <summary>Writes them as decimal degrees, in the columns whose titles say that they are such.</summary>
    public static List<Row> Convert(List<Row> rows)
    {
        const int MostTitleRows = 3;
        Row[] above = [.. rows.TakeWhile(row => row.IsComment || !row.Any(Number.Is)).TakeLast(MostTitleRows)];
        string[] titles = Array.FindLast(above, row => Array.Exists(row.Cells, PlaceColumns.IsAngle))?.Cells ?? [];
        int[] columns = [.. Enumerable.Range(0, titles.Length).Where(column => PlaceColumns.IsAngle(titles[column]))];
        return columns.Length == 0 ? rows : rows.ConvertAll(row =>
        {
            if (row.IsComment || columns.All(column => Number.Is(row[column])))
            {
                return row;
            }

            // With no decimal mark, it suits a table of points and one of commas alike.
            Row plain = Row.Of(row.Line, [.. row.Cells.Select((cell, column) => columns.Contains(column) && Parse(cell) is double degrees
                ? string.Create(CultureInfo.InvariantCulture, $"{degrees * 1e12:F0}e-12")
                : cell)]);
            plain.Group = row.Group;
            return plain;
        });
    }

    /// <summary>In degrees east or north; null for any other text.</summary>
    public static double? Parse(string text)
    {
        // A small s after seconds, as in 3m40s, is no hemisphere.
        string plain = (text.Contains('m') ? text.Replace('s', ' ') : text).Replace('−', '-').Trim().ToUpperInvariant();
        char[] letters = [.. plain.Where(Hemispheres.Contains)];
        string digits = plain.Trim(Hemispheres.ToCharArray()).Trim();
        double?[] parts = [.. digits.TrimStart('-', '+').Split(Marks.ToCharArray(), StringSplitOptions.RemoveEmptyEntries)
            .Select(part => char.IsAsciiDigit(part[0]) ? Number.Parse(part) : null)];
        bool isSound = parts.Length is >= 1 and <= 3 && letters.Length <= 1 && parts[0] <= 360 && parts[1..].All(part => part <= 60)
            && parts[..^1].All(part => double.IsInteger(part!.Value));
        int sign = digits.StartsWith('-') || letters is ['S' or 'W'] ? -1 : 1;
        return isSound ? sign * parts.Select((part, place) => part / Math.Pow(60, place)).Sum() : null;
    }
}
