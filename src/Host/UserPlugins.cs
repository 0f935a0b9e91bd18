namespace Chi2Plugins.Host;

/// <summary>The user's own plugins folder, which outlives any one installation of the program.</summary>
internal static class UserPlugins
{
    /// <summary>Adds ~/.chi2/plugins, or the plugins folder in CHI2_HOME.</summary>
    public static void AddTo(IList<string> places)
    {
        if (Environment.GetEnvironmentVariable("CHI2_HOME") is { Length: > 0 } home)
        {
            places.Add(Path.Combine(home, "plugins"));
        }
        else if (Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } profile)
        {
            // An account with no home gets no folder: a relative path would load code from wherever chi2 is run.
            places.Add(Path.Combine(profile, ".chi2", "plugins"));
        }
    }
}
