using Chi2Plugins.Reports;

namespace Chi2Plugins.Tests;

[Units]
internal sealed class SampleTests
{
    [Test]
    public void FiguresMatchThoseWorkedByHand()
    {
        // The deviations from the mean of 4 are 5, −3, 0 and −2, whose squares add up to 38.
        var sample = new Sample([9, 1, null, 4, 2]);
        double?[] figures = [sample.Count, sample.Mean, sample.Deviation, sample.Quantile(0.25), sample.Quantile(0.5), sample.Quantile(1)];
        Assert.That(figures, Is.EqualTo(new[] { 4, 4, Math.Sqrt(38.0 / 3), 1.75, 3, 9 }).Within(1e-12));
    }

    [Test]
    public void DifferencesPairTheDrawsThatBothHave()
    {
        // The pairs differ by 1, 2 and 3. Tables give 4.3027 for Student's t with two degrees of freedom.
        Sample difference = new Sample([11, null, 22, 33, 5]).Less(new Sample([10, 7, 20, 30, null]));
        Assert.That(new[] { difference.Mean, difference.Margin }, Is.EqualTo(new[] { 2, 4.3027 / Math.Sqrt(3) }).Within(1e-4));
    }

    [Test]
    public void TooFewValuesGiveNoFigure() =>
        Assert.That(new[] { new Sample([null]).Mean, new Sample([]).Quantile(0.5), new Sample([1]).Deviation, new Sample([1]).Margin },
            Is.All.Null);
}
