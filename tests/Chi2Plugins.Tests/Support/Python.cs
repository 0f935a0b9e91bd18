namespace Chi2Plugins.Tests;

internal static class Python
{
    /// <summary>An interpreter that has some modules. Without one, the test is skipped, or in CI fails.</summary>
    public static string With(string modules)
    {
        string python = Array.Find(["/usr/bin/python3", "/usr/local/bin/python3"], file =>
            File.Exists(file) && Chi2.Execute(Chi2.Command(file, "-c", $"import {modules}")).ExitCode == 0);
        Repository.Require(python is not null, $"Python with {modules}");
        return python;
    }

    /// <summary>What a script under tests/oracles prints as JSON. They ask GDAL, PROJ and netCDF4.</summary>
    public static System.Text.Json.Nodes.JsonNode Ask(string script, params string[] arguments) => Chi2.Execute(Chi2.Command(
        With("osgeo.gdal, pyproj, netCDF4"), ["-B", Path.Combine(Repository.Root, "tests", "oracles", script), .. arguments])).Json;
}
