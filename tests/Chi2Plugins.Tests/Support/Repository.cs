using System.Globalization;

namespace Chi2Plugins.Tests;

/// <summary>Finds files in and beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A copy of an input with independently computed answers, such as "profile/clean.csv".</summary>
    public static string Reference(string path) => Path.Combine(Root, "tests", "Chi2Plugins.Tests", "Reference", path);

    /// <summary>A file under ../shared. Skips the test where that folder is absent, except in CI, where it fails.</summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Require(Path.Exists(full), $"../shared/{path}");
        return full;
    }

    public static void Require(bool present, string what)
    {
        if (!present && Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail($"CI must provide {what}.");
        }

        if (!present)
        {
            Assert.Ignore($"Needs {what}.");
        }
    }

    /// <summary>One column of a clean CSV file with a header, read without the product's readers.</summary>
    public static double[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(file).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Chi2Plugins.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
