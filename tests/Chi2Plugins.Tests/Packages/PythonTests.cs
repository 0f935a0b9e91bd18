using System.Diagnostics;

namespace Chi2Plugins.Tests;

[WholeSystem]
public class PythonTests
{
    [Test, Platform("Linux", Reason = "The package's tests list processes with ps.")]
    public void The_package_installs_and_passes_its_tests()
    {
        string python = Python.With("scipy, pandas, setuptools, wheel, pip");
        using var folder = new Scratch();
        string source = Path.Combine(Repository.Root, "python");
        foreach (string file in Directory.GetFiles(Path.Combine(source, "chi2")).Append(Path.Combine(source, "pyproject.toml")))
        {
            folder.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllText(file));
        }

        Chi2.Execute(Chi2.Command(
            python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--target", folder["site"],
            folder["python"])).Succeeded("pip");
        ProcessStartInfo tests = Chi2.Command(python, "-B", "-m", "unittest", "discover", "-s", Path.Combine(source, "tests"));
        (tests.Environment["PYTHONPATH"], tests.Environment["CHI2"]) = (folder["site"], Chi2.Program);
        Outcome outcome = Chi2.Execute(tests);

        Assert.That(outcome.Error, Does.Match(@"Ran [1-9]\d* tests.*\s+OK"));
    }

    [Test]
    public void No_configuration_makes_a_run_wait_on_the_pipe()
    {
        Outcome outcome = Chi2.Run("invert", "--problem", "pipe", "--set", "Problem:Rows=2", "--set", "Problem:Columns=2", "--dry-run");
        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain("the program that started chi2"));
    }
}
