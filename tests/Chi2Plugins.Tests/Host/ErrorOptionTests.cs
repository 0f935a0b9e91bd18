using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Tests;

/// <summary>How the user steers the terms of a survey's errors, and the weights of a sum.</summary>
[Inversions]
public class ErrorOptionTests
{
    private static readonly string Profile = $"{Repository.Root}/examples/profile.csv";

    [TestCase("white level regional")]
    [TestCase("white level regional", "--regional", "auto")]
    [TestCase("white level", "--set", "Errors:Skip=regional")]
    [TestCase("white level regional", "--estimator", "chi2")]
    [TestCase("", "--regional", "none")]
    [TestCase("", "--regional", "1")]
    [TestCase("", "--pipeline", "none")]
    [TestCase("", "--alpha", "10")]
    [TestCase("ms tv", "--regional", "none", "--stabilizer", "ms + auto*tv")]
    public void The_flags_decide_which_weights_are_sought(string names, params string[] flags)
    {
        JsonNode weights = CaseRun.Of("", [Profile, .. flags]).Result["weights"];
        Assert.That(string.Join(' ', weights?.AsObject().Select(pair => pair.Key) ?? []), Is.EqualTo(names));
    }

    [TestCase("--regional", "some", "auto or none")]
    [TestCase("--stabilizer", "auto*tv", "one term needs a fixed weight")]
    [TestCase("--contrast", "0", "no contrast")]
    public void A_bad_value_is_refused_with_its_mend(string flag, string value, string mend)
    {
        Outcome outcome = Chi2.Run("invert", Profile, flag, value, "--dry-run");

        Assert.That(outcome.ExitCode, Is.EqualTo(2));
        Assert.That(outcome.Error, Does.Contain(mend));
    }

    [Test]
    public void A_saved_configuration_keeps_the_terms_unless_it_is_from_before_there_were_any()
    {
        using var scratch = new Scratch();
        Chi2.Run("invert", Profile, "--out", scratch["first"]).Succeeded("");
        JsonObject saved = JsonNode.Parse(File.ReadAllText(scratch["first/config.json"])).AsObject();
        JsonNode Repeat() => Chi2.Run("run", scratch.Write("again.json", $"{saved}").FullName, "--json", "--out", scratch["again"]).Json;

        Assert.That(Repeat()["weights"], Is.Not.Null);
        Array.ForEach(["Errors", "Pipeline", "FormatVersion"], key => saved.Remove(key));
        Assert.That(Repeat()["weights"], Is.Null);
    }

    [TestCase("line,x,y,z,gravity", "L{0},", "", 3)]
    [TestCase("flight_line,x,y,z,gravity", "{0}0,", "", 3)]
    [TestCase("/ x,y,z,gravity", "", "Line {0}0\n", 3)]
    [TestCase("x,y,z,gravity", "", "", 6)]
    public void Lines_come_from_a_column_or_from_headings_or_else_from_the_path(string titles, string label, string heading, int count)
    {
        // Six passes to and fro, which the file names in pairs.
        using var scratch = new Scratch();
        string Row(int i) => (i % 20 == 0 ? string.Format(null, heading, 1 + (i / 20)) : "") + string.Format(null, label, 1 + (i / 20))
            + $"{100 * (i / 10 % 2 == 0 ? i % 10 : 9 - (i % 10))},{200 * (i / 10)},0,{i % 7}";
        FileInfo file = scratch.Write("lines.xyz", string.Join('\n', Enumerable.Range(0, 60).Select(Row).Prepend(titles)));
        Survey survey = Survey.ReadMap(file, new BasinOptions { Data = file }, yColumn: null, Anomaly.Gravity);

        Assert.That(FlightLines.Of(survey), Is.EqualTo(Enumerable.Range(0, 60).Select(i => i * count / 60)));
    }

    [TestCase("g/cc", -3, "contrast-too-large")]
    [TestCase("g/cc", -2.4, "contrast-too-large")]
    [TestCase("g/cc", 3, "")]
    [TestCase("SI", 79, "contrast-too-large")]
    [TestCase("SI", 0.8, "demagnetization")]
    [TestCase("SI", 0.1, "")]
    public void Values_that_no_rock_has_are_named(string unit, double value, string code)
    {
        var prior = new ModelPrior { Lower = [double.NegativeInfinity], Upper = [double.PositiveInfinity], Reference = [0] };
        string raised = "";
        using IDisposable listening = Finding.Listen(finding => raised += finding.Code);
        RockChecks.Check(unit == "SI" ? Quantities.Susceptibility : Quantities.Density, prior, [value]);

        Assert.That(raised, Is.EqualTo(code));
    }

    [Test]
    public void A_guessed_sensor_height_is_named([Values] bool isGiven)
    {
        string[] height = isGiven ? ["--height", "80"] : [];
        Outcome outcome = Chi2.Run(
            ["invert", Repository.Reference("cases/magnetic-level/survey.csv"), "--field", "51900", "-53", "7", .. height, "--dry-run"]);

        Assert.That(outcome.Error.Contains("how high the sensor was"), Is.Not.EqualTo(isGiven));
    }
}
