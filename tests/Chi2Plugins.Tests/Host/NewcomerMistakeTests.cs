namespace Chi2Plugins.Tests.Host;

[Inversions]
public class NewcomerMistakeTests
{
    [TestCase("distance,mag", 1, "", 2, "Give --field")]
    [TestCase("x,gravity,Cota (m)", 1, "", 0, "column 3 (Cota (m)) went unused")]
    [TestCase("x,gravity", 300, "", 0, "which rock does not")]
    [TestCase("x,gravity", 1, "x,top,bottom,value\n100,0,20,0", 2, "not depths down the hole")]
    public void A_mistake_is_named(string header, int peak, string borehole, int exitCode, string words)
    {
        using var scratch = new Scratch();
        FileInfo survey = scratch.Write("survey.csv", header + string.Concat(Enumerable.Range(0, 30).Select(i =>
            FormattableString.Invariant($"\n{10 * i},{peak / (1 + Math.Pow((i - 15) / 3.0, 2))}")
            + (header.Split(',').Length > 2 ? $",{i}" : ""))));
        string[] known = borehole.Length == 0 ? [] : ["--fixed", scratch.Write("hole.csv", borehole).FullName];

        Outcome outcome = Chi2.Run(["invert", survey.FullName, "--out", scratch["out"], .. known]);

        Assert.That(outcome.ExitCode, Is.EqualTo(exitCode), outcome.Error);
        Assert.That(outcome.Error, Does.Contain(words));
    }
}
