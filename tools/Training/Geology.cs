using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Training;

/// <summary>Random geological histories. Contrasts are about 1.</summary>
/// <param name="lattice">The cells.</param>
/// <param name="random">The source.</param>
/// <param name="unit">The length that counts as 1 here. Under the usual one, the survey is 32 wide.</param>
internal sealed class Geology(SurveyLattice lattice, Random random, double unit)
{
    private const double Far = double.PositiveInfinity;

    private readonly Rocks rocks = new(lattice, unit);

    /// <summary>Half the survey's width.</summary>
    private readonly double reach = lattice.Width / 2 / unit;

    /// <summary>A few bodies in an even host.</summary>
    public float[] Bodies()
    {
        int count = random.Chance(0.5) ? 1 : random.Next(2, 5);
        for (int k = 0; k < count; k++)
        {
            double scatter = reach * (count == 1 ? 0.22 : 0.4);
            double value = k == 0 ? 1 : random.LogUniform(0.4, 1.6) * (random.Chance(0.85) ? 1 : -1);
            (double x, double y) = (random.Normal(scatter), Aside(random.Normal(scatter)));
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

        // A section has the cells to show more than one event.
        if (lattice.Shape.IsSection)
        {
            Action[] later = [Abut, Abut, End, End, () => { }, () => { }];
            later[random.Next(later.Length)]();
        }

        for (int k = random.Chance(0.3) ? random.Next(1, 3) : 0; k > 0; k--)
        {
            Intrude(Within(0.75), Aside(Within(0.75)), random.LogUniform(1.2, 6), random.LogUniform(1, 5));
        }

        if (random.Chance(lattice.Shape.IsSection ? 0.65 : 0.8))
        {
            double lowest = lattice.Ground.Min() / unit, thickness = random.Uniform(0, 2.4);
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
        Func<double, double, double> downDip = Bearing();
        double amplitude = random.LogUniform(0.6, 4.5), tilt = random.Normal(0.15);
        float[] height = Faulted(
            rocks.InPlan((x, y) => (amplitude * folds(x, y)) + (tilt * Math.Clamp(downDip(x, y), -1.5 * reach, 1.5 * reach))));
        for (double level = random.Uniform(-26, -20); level < 10; level += random.LogUniform(1.5, 7))
        {
            rocks.FillBetween(height, level, Far, random.Chance(0.8) ? random.NextDouble() : 0, isSteep: false);
        }
    }

    /// <summary>A basement with hills, or with faults that may bound a rift.</summary>
    private void Basement()
    {
        Func<double, double, double> hills = random.Surface(random.LogUniform(3, 14), count: 7, grain: random.LogUniform(1, 4));
        Func<double, double, double> across = Bearing();
        bool isRift = random.Chance(0.4);
        double depth = isRift ? random.Uniform(0, 3) : random.Uniform(2, 7), relief = random.LogUniform(0.2, isRift ? 1 : 2.6);
        double middle = random.Normal(reach / 4), half = random.Uniform(3, 11), slope = random.LogUniform(0.6, 6);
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
            rocks.FillBetween(Across(mostWinding: 3.2), Within(0.63), Far, random.Uniform(0.2, 1), isSteep: true);
        }
    }

    /// <summary>A block that is faulted against the rest.</summary>
    private void Abut() =>
        rocks.FillBetween(Across(mostWinding: 1), random.Uniform(0, 0.8 * reach), Far, random.NextDouble(), isSteep: true);

    /// <summary>The province ends on both sides, about where the survey does.</summary>
    private void End()
    {
        float[] across = Across(mostWinding: 1);
        rocks.FillBetween(across, reach * random.Uniform(0.8, 1.5), Far, 0, isSteep: true);
        rocks.FillBetween(across, -Far, -reach * random.Uniform(0.8, 1.5), 0, isSteep: true);
    }

    private void Dikes()
    {
        float[] across = Across(mostWinding: 1.5);
        double spacing = random.LogUniform(4.5, 20), width = random.LogUniform(0.8, 3.2);
        for (double place = random.Uniform(0, spacing) - (2 * reach); place < 2 * reach; place += spacing * random.Uniform(0.45, 1.55))
        {
            rocks.FillBetween(across, place, place + (width * random.Uniform(0.6, 1.4)), random.Uniform(0.45, 1), isSteep: true);
        }
    }

    /// <summary>Many intrusions, most of which go deep.</summary>
    private void Plutons()
    {
        double room = lattice.Shape.IsSection ? reach / 64 : Math.Pow(reach / 16, 2);
        for (int k = (int)Math.Ceiling(room * random.Next(5, 20)); k > 0; k--)
        {
            (double x, double y) = (Within(1.45), Aside(Within(1.45)));
            double radius = random.LogUniform(1.3, 6), height = random.LogUniform(3, 16);
            var shape = new Body(random, radius, radius * random.LogUniform(0.55, 1), height);
            rocks.FillAround((x, y, -random.Uniform(0.5, 5) - height), shape, random.Uniform(0.35, 1));
        }
    }

    /// <summary>A body of some half length, whose top crops out, or lies as deep as a third of the usual survey's width.</summary>
    private void Intrude(double x, double y, double length, double value)
    {
        double top = rocks.GroundAt(x, y) - random.NextDouble() switch
        {
            < 0.12 => random.Uniform(-0.3, 0.35),
            < 0.9 => random.LogUniform(0.35, 5),
            _ => random.Uniform(5, 10),
        };
        for (int part = random.Chance(0.25) ? 2 : 1; part > 0; part--)
        {
            double breadth = Math.Max(0.7, length * (random.Chance(0.65) ? random.Uniform(0.6, 1) : random.LogUniform(0.12, 0.6)));
            double height = random.LogUniform(0.7, 4.8);
            var shape = new Body(random, length, breadth, height);
            rocks.FillAround((x, y, top - height), shape, value);
            (x, y, top) = (x + random.Normal(3), Aside(y + random.Normal(3)), top - random.Uniform(0, 1.5));
        }
    }

    /// <summary>A coordinate within some share of the survey.</summary>
    private double Within(double share) => random.Uniform(-share * reach, share * reach);

    /// <summary>A body's northing. A section passes through each.</summary>
    private double Aside(double northing) => lattice.Shape.IsSection ? 0 : northing;

    /// <summary>The distance along some bearing. A profile is laid across the strike.</summary>
    private Func<double, double, double> Bearing()
    {
        (double sine, double cosine) = Math.SinCos(lattice.Shape.IsSection ? Math.PI * random.Next(2) : random.Uniform(0, Math.Tau));
        return (x, y) => (x * cosine) + (y * sine);
    }

    /// <summary>Each cell's distance across a surface that dips steeply and winds.</summary>
    private float[] Across(double mostWinding)
    {
        Func<double, double, double> straight = Bearing(), bends = random.Surface(random.LogUniform(4, 16), count: 3);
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
            double place = Within(0.7), slip = random.Normal(2.8);
            for (int cell = 0; cell < height.Length; cell++)
            {
                height[cell] += (float)(slip * Rocks.Share(across[cell] - place));
            }
        }

        return height;
    }
}
