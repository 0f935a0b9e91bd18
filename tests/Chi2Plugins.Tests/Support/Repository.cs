using System.Globalization;

namespace Chi2Plugins.Tests;

/// <summary>Finds files in and beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A copy of an input with independently computed answers, such as "profile/clean.csv".</summary>
    public static string Reference(string path) => Path.Combine(Root, "tests", "Chi2Plugins.Tests", "Reference", path);

    public static string Example(string path) => Path.Combine(Root, "examples", path);

    /// <summary>A file under ../shared. That folder is not part of the repository, so without it the test is skipped, in CI too.</summary>
    public static string Shared(string path)
    {
        string shared = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        if (!Directory.Exists(shared))
        {
            Assert.Ignore($"Needs ../shared/{path}, which is not part of the repository.");
        }

        string full = Path.GetFullPath(path, shared);
        Require(Path.Exists(full), $"../shared/{path}");
        return full;
    }

    /// <summary>Skips a test that lacks something. In CI, which is to provide it, the test fails.</summary>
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
