using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>Random geological histories. Lengths are in widths of the lattice's columns, and contrasts are about 1.</summary>
internal sealed class Geology(SurveyLattice lattice, Random random)
{
    private const double Far = double.PositiveInfinity;

    private readonly Rocks rocks = new(lattice);

    /// <summary>A few bodies in an even host.</summary>
    public float[] Bodies()
    {
        int count = random.Chance(0.5) ? 1 : random.Next(2, 5);
        for (int k = 0; k < count; k++)
        {
            double scatter = count == 1 ? 3.5 : 6.5;
            double value = k == 0 ? 1 : random.LogUniform(0.4, 1.6) * (random.Chance(0.85) ? 1 : -1);
            (double x, double y) = (random.Normal(scatter), random.Normal(scatter));
            Intrude(x, y, count == 1 ? random.LogUniform(1.7, 11.5) : random.LogUniform(1.3, 6), value);
        }

        return rocks.Values;
    }

    /// <summary>A country rock that fills the survey and goes on beyond it, perhaps intruded, and mostly eroded and covered.</summary>
    public float[] Province()
    {
        Action[] kinds = [Strata, Basement, Basement, Terranes, Dikes, Plutons];
        kinds[random.Next(kinds.Length)]();
        if (random.Chance(0.1))
        {
            Dikes();
        }

        for (int k = random.Chance(0.3) ? random.Next(1, 3) : 0; k > 0; k--)
        {
            Intrude(random.Uniform(-12, 12), random.Uniform(-12, 12), random.LogUniform(1.2, 6), random.LogUniform(1, 5));
        }

        if (random.Chance(0.85))
        {
            double lowest = lattice.Ground.Min(), thickness = random.Uniform(0, 2.4);
            Func<double, double, double> uneven = random.Surface(length: 10, count: 3);
            double roughness = random.Chance(0.6) ? 0 : random.Uniform(0, 0.4);
            double[] unconformity = rocks.InPlan((x, y) => lowest - thickness + (roughness * uneven(x, y)));
            rocks.FillBetween(rocks.InSpace((column, z) => z - unconformity[column]), 0, Far, 0, isSteep: false);
        }

        return rocks.Values;
    }

    /// <summary>Folded, tilted and faulted beds.</summary>
    private void Strata()
    {
        Func<double, double, double> folds = random.Surface(random.LogUniform(3, 12), random.Next(1, 5), grain: random.LogUniform(1, 12));
        Func<double, double, double> downDip = random.Bearing();
        double amplitude = random.LogUniform(0.6, 4.5), tilt = random.Normal(0.15);
        float[] height = Faulted(rocks.InPlan((x, y) => (amplitude * folds(x, y)) + (tilt * Math.Clamp(downDip(x, y), -24, 24))));
        for (double level = random.Uniform(-26, -20); level < 10; level += random.LogUniform(1.5, 7))
        {
            rocks.FillBetween(height, level, Far, random.Chance(0.8) ? random.NextDouble() : 0, isSteep: false);
        }
    }

    /// <summary>A basement with hills, or with faults that may bound a rift.</summary>
    private void Basement()
    {
        Func<double, double, double> hills = random.Surface(random.LogUniform(3, 14), count: 7, grain: random.LogUniform(1, 4));
        Func<double, double, double> across = random.Bearing();
        bool isRift = random.Chance(0.4);
        double depth = isRift ? random.Uniform(0, 3) : random.Uniform(2, 7), relief = random.LogUniform(0.2, isRift ? 1 : 2.6);
        double middle = random.Normal(4), half = random.Uniform(3, 11), slope = random.LogUniform(0.6, 6);
        double floor = isRift ? random.Uniform(2.5, 8) : 0, tilt = random.Normal(0.15);
        double Rift(double offset) => Math.Max(0, Math.Min(floor + (isRift ? tilt * offset : 0), slope * (half - Math.Abs(offset))));
        float[] height = Faulted(rocks.InPlan((x, y) => (relief * hills(x, y)) - depth - Rift(across(x, y) - middle)));
        rocks.FillBetween(height, -Far, 0, 1, isSteep: false);
    }

    /// <summary>Blocks that meet along dipping, winding contacts.</summary>
    private void Terranes()
    {
        for (int k = random.Chance(0.55) ? 1 : random.Next(2, 4); k > 0; k--)
        {
            rocks.FillBetween(Across(mostWinding: 3.2), random.Uniform(-10, 10), Far, random.Uniform(0.2, 1), isSteep: true);
        }
    }

    private void Dikes()
    {
        float[] across = Across(mostWinding: 1.5);
        double spacing = random.LogUniform(4.5, 20), width = random.LogUniform(0.8, 3.2);
        for (double place = -30 + random.Uniform(0, spacing); place < 30; place += spacing * random.Uniform(0.45, 1.55))
        {
            rocks.FillBetween(across, place, place + (width * random.Uniform(0.6, 1.4)), random.Uniform(0.45, 1), isSteep: true);
        }
    }

    /// <summary>Many intrusions, most of which go deep.</summary>
    private void Plutons()
    {
        for (int k = random.Next(5, 20); k > 0; k--)
        {
            (double x, double y) = (random.Uniform(-23, 23), random.Uniform(-23, 23));
            double radius = random.LogUniform(1.3, 6), height = random.LogUniform(3, 16);
            var shape = new Body(random, radius, radius * random.LogUniform(0.55, 1), height);
            rocks.FillAround((x, y, -random.Uniform(0.5, 5) - height), shape.Reach, shape.ShareAt, random.Uniform(0.35, 1));
        }
    }

    /// <summary>A body of some half length, whose top lies between the ground and a third of the survey's width under it.</summary>
    private void Intrude(double x, double y, double length, double value)
    {
        double top = rocks.GroundAt(x, y) - (random.Chance(0.9) ? random.LogUniform(0.35, 5) : random.Uniform(5, 10));
        for (int part = random.Chance(0.25) ? 2 : 1; part > 0; part--)
        {
            double breadth = Math.Max(0.7, length * (random.Chance(0.65) ? random.Uniform(0.6, 1) : random.LogUniform(0.12, 0.6)));
            double height = random.LogUniform(0.7, 4.8);
            var shape = new Body(random, length, breadth, height);
            rocks.FillAround((x, y, top - height), shape.Reach, shape.ShareAt, value);
            (x, y, top) = (x + random.Normal(3), y + random.Normal(3), top - random.Uniform(0, 1.5));
        }
    }

    /// <summary>Each cell's distance across a surface that dips steeply and winds.</summary>
    private float[] Across(double mostWinding)
    {
        Func<double, double, double> straight = random.Bearing(), bends = random.Surface(random.LogUniform(4, 16), count: 3);
        double winding = random.LogUniform(0.05, mostWinding), lean = random.Normal(0.55);
        double[] plan = rocks.InPlan((x, y) => straight(x, y) + (winding * bends(x, y)));
        return rocks.InSpace((column, z) => plan[column] + (lean * (z + 4)));
    }

    /// <summary>Each cell's height over a horizon that up to two faults have thrown.</summary>
    private float[] Faulted(double[] horizon)
    {
        float[] height = rocks.InSpace((column, z) => z - horizon[column]);
        for (int k = random.Chance(0.6) ? 0 : random.Next(1, 3); k > 0; k--)
        {
            float[] across = Across(mostWinding: 1);
            double place = random.Uniform(-11, 11), slip = random.Normal(2.8);
            for (int cell = 0; cell < height.Length; cell++)
            {
                height[cell] += (float)(slip * Rocks.Share(across[cell] - place));
            }
        }

        return height;
    }
}
