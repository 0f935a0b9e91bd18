using System.Globalization;

namespace Chi2Plugins.Engine;

/// <summary>One thing that a study varies.</summary>
/// <param name="Name">A section or key, to which the items' keys are relative; or any other name, with whole settings as items.</param>
/// <param name="Items">The values that it takes.</param>
internal sealed record SweepAxis(string Name, SweepItem[] Items)
{
    private const string LabelKey = "Label";

    public bool IsFree => !IsSection(Name);

    public bool IsEstimator => IsNamed("Estimator") || IsNamed("Estimator:Name");

    /// <param name="key">Such as Study:Sweep:Noise.</param>
    /// <param name="settings">The settings at or under that key.</param>
    public static SweepAxis Read(string key, IEnumerable<Setting> settings)
    {
        var axis = new SweepAxis(key[(Sweep.Section.Length + 1)..], []);
        Setting last = settings.Last();
        SweepItem[] items = last.IsAt(key)
            ? [.. new Settings([last]).List(key).Select(value => axis.ReadItem([value with { Key = "" }]))]
            : [.. from setting in settings
                  where setting.IsUnder(key)
                  let path = setting.Key[(key.Length + 1)..].Split(':', 2)
                  group setting with { Key = path.ElementAtOrDefault(1) ?? "" } by path[0] into item
                  select axis.ReadItem([.. item])];
        return axis with { Items = items };
    }

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A name for each item, all different.</summary>
    public string[] Labels()
    {
        string[] labels = [.. Items.Select(item => item.Label ?? string.Join(' ', item.Settings.Select(Describe)))];
        HashSet<string> taken = [];
        for (int i = 0; i < labels.Length; i++)
        {
            string stem = labels[i].Length > 0 ? labels[i] : "default";
            labels[i] = stem;
            for (int copy = 2; !taken.Add(labels[i]); copy++)
            {
                labels[i] = string.Create(CultureInfo.InvariantCulture, $"{stem} ({copy})");
            }
        }

        return labels;
    }

    /// <summary>A setting's key as it is written within an item: empty for the axis's own key.</summary>
    public string KeyWithin(Setting setting) => IsFree ? setting.Key : setting.IsUnder(Name) ? setting.Key[(Name.Length + 1)..] : "";

    /// <summary>
    /// This axis once some settings take precedence. They replace it if every item sets them, or else hold within the items.
    /// A free axis is replaced only if nothing else tells its items apart.
    /// </summary>
    public SweepAxis Beneath(Setting[] given)
    {
        bool Sets(SweepItem item, Setting winner) => item.Settings.Any(setting => Competes(setting, winner));
        Setting[] winners = [.. given.Where(winner => Items.Any(item => Sets(item, winner)))];
        SweepItem[] items = [.. Items.Select(item => item with
        {
            Settings = new([
                .. item.Settings.Where(setting => !winners.Any(winner => Competes(setting, winner))),
                .. winners.Where(winner => Sets(item, winner) && (IsFree || winner.IsAt(Name) || winner.IsUnder(Name)))]),
        })];
        if (!winners.Any(winner => Items.All(item => Sets(item, winner))))
        {
            return this with { Items = items };
        }

        if (!IsFree)
        {
            return this with { Items = [new(null, new(winners.Where(winner => winner.IsAt(Name) || winner.IsUnder(Name))))] };
        }

        bool areAlike = items.All(item => item.Settings.Select(Pair).SequenceEqual(items[0].Settings.Select(Pair)));
        return this with { Items = areAlike ? [items[0] with { Label = null }] : items };
    }

    private static (string, string?) Pair(Setting setting) => (setting.Key, setting.Value);

    private static bool IsSection(string key) => InversionPlan.TopLevelKeys.Contains(key.Split(':')[0], StringComparer.OrdinalIgnoreCase);

    private static bool Competes(Setting a, Setting b) =>
        Settings.OwnerOf(a.Key).Equals(Settings.OwnerOf(b.Key), StringComparison.OrdinalIgnoreCase) || (ChoosesAlpha(a) && ChoosesAlpha(b));

    private static bool ChoosesAlpha(Setting setting) => setting.IsAt("Estimator:Name") || setting.IsAt("Estimator:Alpha");

    private string Describe(Setting setting)
    {
        string key = Settings.OwnerOf(KeyWithin(setting)).Split(':')[^1];
        string value = setting.Value is null ? "default" : Path.GetFileName(setting.Value);
        return key.Length == 0 || key.Equals("Name", StringComparison.OrdinalIgnoreCase) ? value : $"{key}={value}";
    }

    private SweepItem ReadItem(Setting[] relative)
    {
        Setting[] values = [.. relative.Where(setting => !setting.IsAt(LabelKey))];
        if (IsFree && Array.Find(values, setting => !IsSection(setting.Key)) is Setting stray)
        {
            string mend = Spelling.Mend(Name.Contains(':', StringComparison.Ordinal) || stray.Key.Split(':').Length == 1
                ? Name.Split(':')[0]
                : stray.Key.Split(':')[0], InversionPlan.TopLevelKeys);
            throw (stray with { Key = $"{Sweep.Section}:{Name}" }).Error(
                $"neither '{Name}' nor its item's '{(stray.Key.Length > 0 ? stray.Key : stray.Value)}' is a section or a key. {mend} "
                + "An axis with a name of your own takes whole settings, such as { \"Model\": { \"Upper\": 1 } }.");
        }

        return new SweepItem(
            Array.Find(relative, setting => setting.IsAt(LabelKey))?.Value,
            new(values.Select(setting => IsFree ? setting : setting with { Key = $"{Name}:{setting.Key}".TrimEnd(':') })));
    }
}

/// <summary>One value of an axis.</summary>
/// <param name="Label">The user's name for it, if any.</param>
/// <param name="Settings">What it sets, under full keys.</param>
internal sealed record SweepItem(string? Label, Settings Settings);
