using System.Diagnostics;

namespace Chi2Plugins.Tests;

[WholeSystem]
public class StartupProfileTests
{
    [Test]
    public void A_profile_that_is_absent_sound_damaged_or_out_of_reach_gives_one_model()
    {
        using var folder = new Scratch();
        string Model(string cache)
        {
            ProcessStartInfo command = Chi2.Command(Chi2.Program, "invert", "--problem", "shaw", "--out", folder["out"]);
            command.Environment["XDG_CACHE_HOME"] = cache;
            Chi2.Execute(command).Succeeded("invert");
            return File.ReadAllText(folder["out/model.csv"]);
        }

        string first = Model(folder["cache"]), second = Model(folder["cache"]);
        string[] kept = Directory.GetFiles(folder["cache/chi2"]);
        folder.Write("cache/chi2/shaw.profile", "damaged");
        string third = Model(folder["cache"]), fourth = Model(folder.Write("file", "").FullName);

        Assert.That(new[] { second, third, fourth }, Is.All.EqualTo(first));
        Assert.That(kept.Select(Path.GetFileName), Is.EqualTo(["shaw.profile"]).Or.Empty, "One core keeps no list");
    }
}
