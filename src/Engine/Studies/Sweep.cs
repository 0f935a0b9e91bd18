namespace Chi2Plugins.Engine;

/// <summary>Reads the axes under <c>Study:Sweep</c>.</summary>
internal static class Sweep
{
    public const string Section = "Study:Sweep";

    /// <summary>The axes in the order of the file, with whatever was laid over the file taking precedence.</summary>
    /// <param name="settings">All the settings.</param>
    /// <param name="file">Those that came from the file.</param>
    public static SweepAxis[] Read(Settings settings, Settings file)
    {
        if (settings.FirstOrDefault(NamesNoAxis) is Setting stray)
        {
            throw stray.Error("a sweep names each of its axes, as in \"Sweep\": { \"Estimator\": [\"upre\", \"gcv\"] }.");
        }

        Setting[] overrides = [.. settings.Without("Study").Without("Plugins").Except(file)];
        ILookup<string, Setting> byAxis = settings.Under(Section).ToLookup(AxisKey, StringComparer.OrdinalIgnoreCase);
        return
        [
            .. from key in file.Concat(settings).Select(AxisKey).Distinct(StringComparer.OrdinalIgnoreCase)
               where byAxis.Contains(key)
               let axis = SweepAxis.Read(key, byAxis[key])
               where axis.Items.Length > 0
               select axis.Beneath(overrides),
        ];
    }

    /// <summary>Every choice of one item from each axis. The last axis varies fastest.</summary>
    public static IEnumerable<int[]> Product(SweepAxis[] axes)
    {
        IEnumerable<int[]> choices = [[]];
        foreach (SweepAxis axis in axes)
        {
            choices = from choice in choices
                      from item in Enumerable.Range(0, axis.Items.Length)
                      select choice.Append(item).ToArray();
        }

        return choices;
    }

    private static string AxisKey(Setting setting) => Settings.OwnerOf(setting.Key);

    private static bool NamesNoAxis(Setting setting) =>
        setting.Value is not null && AxisKey(setting).ToUpperInvariant() is "STUDY" or "STUDY:SWEEP";
}
