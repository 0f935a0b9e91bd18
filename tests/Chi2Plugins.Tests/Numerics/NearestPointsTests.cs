using Chi2Plugins.Numerics;

namespace Chi2Plugins.Tests.Numerics;

[Units]
public class NearestPointsTests
{
    [Test]
    public void A_search_from_near_or_far_agrees_with_sorting_every_point([Values(3, 9, 500)] int count, [Values(1, 1000)] int reach)
    {
        // Whole coordinates make many ties, which the elevations break.
        var random = new Random(count);
        double[] Draw(Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
        double[] x = Draw(() => random.Next(20)), y = Draw(() => random.Next(20)), z = Draw(random.NextDouble);
        var points = new NearestPoints([x, y], tieBreakers: [z]);
        var found = new (double Square, int Point)[9];
        for (int trial = 0; trial < 100; trial++)
        {
            (double east, double north) = (random.Next(-10 * reach, 30 * reach), random.Next(-10 * reach, 30 * reach));
            IEnumerable<(double, int)> expected = Enumerable.Range(0, count)
                .Select(i => (Square: Math.Pow(x[i] - east, 2) + Math.Pow(y[i] - north, 2), Point: i))
                .OrderBy(each => each.Square).ThenBy(each => z[each.Point])
                .Concat(Enumerable.Repeat((double.PositiveInfinity, 0), found.Length));

            points.Find([east, north], found);

            Assert.That(found, Is.EqualTo(expected.Take(found.Length)));
        }
    }
}
