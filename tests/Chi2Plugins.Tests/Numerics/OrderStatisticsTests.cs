using Chi2Plugins.Numerics;

namespace Chi2Plugins.Tests.Numerics;

[Units]
public class OrderStatisticsTests
{
    [TestCase(new[] { 7.0 }, 7)]
    [TestCase(new[] { 9.0, 1, 5 }, 5)]
    [TestCase(new[] { 9.0, 1, 5, 3 }, 5)]
    public void The_median_is_the_middle_value_or_the_greater_of_two(double[] values, double median) =>
        Assert.That(OrderStatistics.Median(values), Is.EqualTo(median));

    [TestCase(0, 10)]
    [TestCase(0.75, 40)]
    [TestCase(1, 50)]
    public void A_quantile_is_one_of_the_values(double share, double quantile) =>
        Assert.That(OrderStatistics.Quantile([50, 10, 40, 20, 30], share), Is.EqualTo(quantile));
}
