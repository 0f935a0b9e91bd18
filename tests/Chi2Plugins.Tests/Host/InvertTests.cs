using System.Diagnostics;
using System.Text.Json.Nodes;
using Chi2Plugins.Engine;
using Microsoft.Extensions.DependencyInjection;

namespace Chi2Plugins.Tests.Host;

[WholeSystem]
public class InvertTests
{
    private static readonly string Survey = Repository.Reference("profile/survey.csv"), Models = Repository.Reference("profile/models.csv");

    private static readonly string[] Published =
        ["invert", Survey, "--recipe", "published", "--bounds", "0", "1", "--grid", "50x5", "--extent", "0", "500", "--depth", "50",
            "--json"];

    [TestCase(1, "after_1_step", 9.81646)]
    [TestCase(3, "after_3_steps", 21.6157)]
    public void The_published_recipe_matches_the_reference(int steps, string column, double alpha)
    {
        using var scratch = new Scratch();

        JsonNode result =
            Chi2.Run([.. Published, "--set", "Estimator:Theta=1", "--set", $"Solver:MaxIterations={steps}", "--out", scratch.Folder]).Json;

        Assert.That((double)result["alpha"], Is.EqualTo(alpha).Within(1e-4));
        Assert.That(Repository.Column(scratch["model.csv"], "value"), Is.EqualTo(Repository.Column(Models, column)).Within(1e-5));
        Assert.That(Repository.Column(scratch["model.csv"], "z"), Is.EqualTo(Repository.Column(Models, "z")));
    }

    [TestCase("DOTNET_Unchanged")]
    [TestCase("DOTNET_EnableAVX512")]
    [TestCase("DOTNET_EnableHWIntrinsic")]
    public void The_published_recipe_stops_as_the_reference_does_on_any_processor(string switchedOff)
    {
        using var scratch = new Scratch();
        ProcessStartInfo command = Chi2.Command(Chi2.Program, [.. Published, "--set", $"Problem:Truth={Models}", "--out", scratch.Folder]);
        command.Environment[switchedOff] = "0";
        command.Environment["CHI2_Estimator__Theta"] = "1";

        JsonNode result = Chi2.Execute(command).Json;

        Assert.That((int)result["iterations"], Is.EqualTo(14));
        Assert.That((double)result["relativeError"], Is.EqualTo(0.3157).Within(1e-4));
    }

    [Test]
    public void Forward_values_match_the_reference()
    {
        using var scratch = new Scratch();

        JsonNode result = Chi2.Run("forward", Models, "--stations", Survey, "--out", scratch.Folder, "--json").Json;

        double[] expected = Repository.Column(Repository.Reference("profile/clean.csv"), "gravity");
        Assert.That(result["predicted"].AsArray().Select(value => (double)value), Is.EqualTo(expected).Within(1e-7).Percent);
        Assert.That(Repository.Column(scratch["predicted.csv"], "predicted"), Is.EqualTo(expected).Within(1e-7).Percent);
    }

    [Test]
    public void The_written_configuration_repeats_the_run_from_another_folder([Values("default", "published")] string recipe)
    {
        using var scratch = new Scratch();
        JsonNode first = Chi2.Run("invert", Survey, "--recipe", recipe, "--bounds", "0", "inf", "--out", scratch["first"], "--json").Json;
        FileInfo moved = scratch.Write("far/away/copy.json", File.ReadAllText(scratch["first/config.json"]));

        JsonNode second = Chi2.Run("run", moved.FullName, "--out", scratch["second"], "--json").Json;

        Assert.That(second.ToString(), Is.EqualTo(first.ToString()));
        Assert.That(File.ReadAllText(scratch["second/model.csv"]), Is.EqualTo(File.ReadAllText(scratch["first/model.csv"])));
        Assert.That(Directory.GetFileSystemEntries(scratch["second"]), Has.Length.EqualTo(7));
    }

    [Test]
    public void The_command_line_beats_the_environment_which_beats_the_file()
    {
        using var scratch = new Scratch();
        File.Copy(Survey, scratch["survey.csv"]);
        FileInfo config = scratch.Write(
            "run.json", """{ /* Comments are fine. */ "Problem": { "Data": "survey.csv" }, "Estimator": { "Alpha": 1 }, }""");

        double Alpha(string environment, params string[] flags)
        {
            ProcessStartInfo command = Chi2.Command(Chi2.Program, ["run", config.FullName, "--out", scratch["out"], "--json", .. flags]);
            command.Environment["CHI2_Estimator__Alpha"] = environment;
            return (double)Chi2.Execute(command).Json["alpha"];
        }

        Assert.That(new[] { Alpha(null), Alpha("2"), Alpha("2", "--alpha", "3") }, Is.EqualTo(new[] { 1, 2, 3 }));
    }

    [TestCase("--bounds 1 0", "swapped")]
    [TestCase("--sigma 0", "Sigma")]
    [TestCase("--sigma abc", "a number")]
    [TestCase("--alpha NaN", "a number")]
    [TestCase("--estimator gvc", "Did you mean 'gcv'")]
    [TestCase("--estimator gcv --alpha 2", "exclude each other")]
    [TestCase("--stabilizer ms+", "no stabilizer ''")]
    [TestCase("--recipe publshed", "Did you mean 'published'")]
    [TestCase("--order 3", "from 0 up to 2")]
    [TestCase("--set Solver:MaxIteration=3", "Did you mean 'MaxIterations'")]
    [TestCase("--set Solvr:MaxIterations=3", "Did you mean 'Solver'")]
    [TestCase("--set Model=3", "is a section")]
    [TestCase("--set Solver:Start", "a value is missing")]
    [TestCase("--topography nowhere.csv", "there is no file")]
    [TestCase("--plugins nowhere", "there is no file or folder")]
    [TestCase("--bounds 1", "--bounds")]
    [TestCase("--colour", "--colour")]
    public void Bad_input_exits_with_2_and_the_mend(string flags, string message)
    {
        using var scratch = new Scratch();

        Outcome outcome = Chi2.Run(["invert", Survey, "--out", scratch["out"], .. flags.Split(' ')]);

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(message).And.Not.Contain("   at "));
        Assert.That(scratch["out"], Does.Not.Exist);
    }

    [Test]
    public void Results_never_overwrite_an_input()
    {
        using var scratch = new Scratch();
        File.Copy(Survey, scratch["predicted.csv"]);

        Outcome outcome = Chi2.Run("invert", scratch["predicted.csv"], "--out", scratch.Folder);

        Assert.That(outcome.Error, Does.Contain("would overwrite"));
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Has.Length.EqualTo(1));
    }

    [Test]
    public void An_interrupted_run_writes_nothing()
    {
        using var scratch = new Scratch();

        Outcome outcome = Chi2.Run(new CancellationToken(canceled: true), "invert", Survey, "--out", scratch["out"]);

        Assert.That((outcome.ExitCode, outcome.Error.Trim()), Is.EqualTo((1, "error: Interrupted.")));
        Assert.That(scratch["out"], Does.Not.Exist);
    }

    [Test]
    public void An_application_inverts_through_its_service_collection()
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddChi2();
        using var host = builder.Build();

        InversionResult result = host.Services.GetRequiredService<Inverter>().Invert(new Dictionary<string, string>
        {
            ["Problem:Matrix"] = Repository.Reference("tikhonov/G.csv"),
            ["Problem:Data"] = Repository.Reference("tikhonov/data.csv"),
            ["Estimator"] = "mdp",
        });

        Assert.That(result.Solution.Alpha, Is.EqualTo(3.5448).Within(1e-3));
    }

    [Test]
    public void Weardale_has_a_light_body_under_its_low()
    {
        using var scratch = new Scratch();
        string data = Repository.Shared("data/weardale/bott_residual_bouguer.xg");

        JsonNode result = Chi2.Run(
            "invert", data, "--length-unit", "km", "--sigma", "0.5", "--bounds", "-0.15", "0", "--out", scratch.Folder, "--json").Json;

        double[] x = Repository.Column(scratch["model.csv"], "x"), z = Repository.Column(scratch["model.csv"], "z");
        double[] underTheLow = [.. Repository.Column(scratch["model.csv"], "value")
            .Where((_, i) => Math.Abs(x[i] - 21_000) < 3000 && z[i] is < -3000 and > -6000)];
        Assert.That((double)result["misfitPerDatum"], Is.LessThan(1.5));
        Assert.That(underTheLow.Average(), Is.LessThan(-0.1));
    }
}
