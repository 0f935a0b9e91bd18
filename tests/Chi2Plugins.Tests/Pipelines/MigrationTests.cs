using Chi2Plugins.Engine;

namespace Chi2Plugins.Tests.Pipelines;

[Units]
public class MigrationTests
{
    /// <summary>Keys that every saved configuration of version 1 lists.</summary>
    private static readonly string[] Saved = ["Solver:Penalize=model", "Regional:Method=joint", "Noise:HideSigma=false", "Errors:Infer"];

    [TestCase("auto", "bodies", "true", "auto")]
    [TestCase("gcv", "bodies", "false", "auto")]
    [TestCase("auto", "bodies+tv", "true", "any")]
    public void Version_1_gets_the_stages_that_its_names_switched_on(string estimator, string stabilizer, string infers, string sign)
    {
        Settings now = Migrated([.. Saved, $"Estimator:Name={estimator}", $"Stabilizer:Name={stabilizer}"]);

        Assert.That(now.List("Pipeline").Select(stage => stage.Value), Is.EqualTo(["prior", "errors", "sign"]));
        Assert.That((now["Errors:Infer"].Value, now["Model:Sign"].Value), Is.EqualTo((infers, sign)));
    }

    [TestCase("auto", "auto")]
    [TestCase("gcv", "induced")]
    public void Version_1_sought_remanence_only_with_the_errors(string estimator, string magnetization)
    {
        Settings now = Migrated([.. Saved, $"Estimator:Name={estimator}", "Stabilizer:Name=bodies", "Problem:Magnetization=auto"]);

        Assert.That(now["Problem:Magnetization"].Value, Is.EqualTo(magnetization));
    }

    [Test]
    public void What_is_written_by_hand_or_saved_today_is_left_alone()
    {
        Assert.That(Migrated(["Estimator:Name=gcv"]).Count(), Is.EqualTo(1));
        Assert.That(Migrated([.. Saved, "FormatVersion=2"]).Count(), Is.EqualTo(Saved.Length));
    }

    [Test]
    public void A_later_version_is_refused() =>
        Assert.That(() => Migrated(["FormatVersion=3"]), Throws.TypeOf<InputException>().With.Message.Contains("Update chi2"));

    private static Settings Migrated(string[] settings) => Migration.ToPresent(Settings.From(
        settings.Select(text => text.Split('=')).Select(parts => KeyValuePair.Create(parts[0], parts.ElementAtOrDefault(1))), "the test"));
}
