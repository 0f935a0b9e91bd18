using System.Globalization;

namespace Chi2Plugins.Engine;

/// <summary>Brings a configuration to the present format.</summary>
/// <remarks>
/// Version 1 had no pipeline: its rules ran where the estimator was auto, or the stabilizer bodies. Those names are facts of that format.
/// It had no key for its version either, so what was saved in it is known by listing keys that nobody writes together by hand.
/// </remarks>
internal static class Migration
{
    public const string Key = "FormatVersion";

    public const int Version = 2;

    /// <summary>The settings as today's program would have saved them, less the key of their version.</summary>
    /// <exception cref="InputException">They are of a later format.</exception>
    public static Settings ToPresent(Settings stored)
    {
        Settings settings = stored.Without(Key);
        return VersionOf(stored) == 1 ? FromVersion1(settings) : settings;
    }

    private static int VersionOf(Settings stored)
    {
        if (stored[Key] is not { Value: string text } stated)
        {
            return Sections(stored).Any(section => ListsEveryKey(stored, section)) ? 1 : Version;
        }

        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int version) || version is < 1 or > Version)
        {
            throw stated.Error($"this program reads versions 1 to {Version}, and not '{text}'. Update chi2, or remove the key.");
        }

        return version;
    }

    /// <summary>The prefix of the common keys, and that of each data set's.</summary>
    private static IEnumerable<string> Sections(Settings stored) => stored.Under(DataSetSettings.Section)
        .Select(setting => string.Concat(setting.Key.Split(':').Take(2).Select(part => part + ":"))).Distinct().Prepend("");

    private static bool ListsEveryKey(Settings stored, string section) =>
        ((string[])["Solver:Penalize", "Regional:Method", "Noise:HideSigma"]).All(key => stored[section + key] is not null);

    /// <summary>Lists the stages that took the rules' place, and switches each off where its rule did not run.</summary>
    private static Settings FromVersion1(Settings stored)
    {
        string[] sections = [.. Sections(stored)];
        bool isJoint = sections.Length > 1;
        bool isMagnetic = sections.Any(section => stored[section + "Problem:Magnetization"] is not null);
        string?[] stages =
            [isJoint ? "coupling" : null, isMagnetic ? "remanence" : null, "prior", isJoint ? "balance" : null, "errors", "sign"];
        Dictionary<string, string> added = new() { [PipelinePlan.Key] = string.Join(',', stages.OfType<string>()) };

        // A problem that joins data sets itself was saved with common keys, and with a few more for each set.
        foreach (string section in sections.Where(section => ListsEveryKey(stored, "") || ListsEveryKey(stored, section)))
        {
            string? Value(string key) => (stored[section + key] ?? stored[key])?.Value?.ToLowerInvariant();

            bool hadErrors = (stored[section + "Errors:Infer"] ?? stored["Errors:Infer"]) is not null;
            bool isAuto = hadErrors && Value("Estimator:Name") == "auto" && Value("Estimator:Alpha") is null;
            bool infers = Value("Errors:Infer") is string given ? given == "true" : isAuto;
            bool isBodies = Value("Stabilizer:Name") == "bodies" && Value("Recipe") != "published";
            added[section + "Errors:Infer"] = OptionValue.Format(infers);
            added[section + "Model:Sign"] = Value("Model:Sign") ?? (isBodies ? "auto" : "any");
            if (stored[section + "Problem:Magnetization"] is not null && Value("Problem:Magnetization") == "auto" && !(infers && isBodies))
            {
                added[section + "Problem:Magnetization"] = "induced";
            }
        }

        Setting origin = stored.FirstOrDefault() ?? new Setting("", null, "", "");
        IEnumerable<Setting> additions = added.Select(pair => origin with { Key = pair.Key, Value = pair.Value });
        return stored.With(additions.Where(setting => !setting.IsAt(PipelinePlan.Key) || stored.List(PipelinePlan.Key) is []));
    }
}
