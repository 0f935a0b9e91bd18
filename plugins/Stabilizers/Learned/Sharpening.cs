namespace Chi2Plugins.Stabilizers;

/// <summary>When sharp bodies take the place of a learned mean, and what they keep of it.</summary>
internal static class Sharpening
{
    /// <summary>A bound of up to this many times the learned mean is taken for the bodies' contrast.</summary>
    private const double Near = 2;

    /// <summary>The power of a cell's expected size by which it costs less.</summary>
    private const double Guidance = 0.15;

    /// <summary>How far a regional field that was found may still move, as a share of the white noise.</summary>
    private const double Play = 0.3;

    /// <summary>The contrast of the bodies; null if that is unknown, or the rock runs off the mesh and so makes no closed body.</summary>
    /// <remarks>It may be stated, or shown by a bound on a strong cell where the mean comes near it, as it does in a fixed cell.</remarks>
    public static double? ContrastOf(Problem problem, Belief belief)
    {
        (Mesh mesh, Prior prior) = (problem.Mesh, problem.Prior);
        double From(double value, int cell) => value - (prior.Reference?[cell] ?? 0);
        double[] contrasts = [.. belief.Mean.Select(From)];
        double peak = contrasts.Max(Math.Abs);
        int[] strong = [.. Enumerable.Range(0, mesh.Count).Where(cell => Math.Abs(contrasts[cell]) > peak / 2)];

        bool IsAtSide(int cell) =>
            mesh.Axes.SkipLast(1).Where((along, axis) => mesh.Position(cell, axis) is int at && (at == 0 || at == along.Count - 1)).Any();
        double? NearBound(int cell) =>
            (contrasts[cell] > 0 ? prior.Upper : prior.Lower)?[cell] is double bound && From(bound, cell) / contrasts[cell] <= Near
                ? Math.Abs(From(bound, cell))
                : null;
        return strong.Any(IsAtSide) ? null : prior.Contrast ?? strong.Max(NearBound);
    }

    /// <summary>The problem of bodies of some contrast, with its cells cheaper where the belief expects rock.</summary>
    public static Problem Guided(Problem set, Belief belief, double contrast)
    {
        double[] sizes = belief.ErrorsOf(set.Prior.Reference ?? new double[set.Mesh.Count]);
        double greatest = sizes.Max();
        double Weight(double size, int cell) => (set.Prior.CellWeights?[cell] ?? 1) * Math.Pow(greatest / size, Guidance);
        return set with { Prior = set.Prior with { CellWeights = [.. sizes.Select(Weight)], Contrast = contrast } };
    }

    /// <summary>The problem with its regional field held near that of a fit. Left free, it would take the flanks of bodies.</summary>
    public static Problem WithRegionalOf(DataFit fit, Problem set)
    {
        bool isSought = set.Errors.Terms.Any(term => term.IsRegional);
        if (!isSought || set.Errors.Found is not ErrorModel found || fit.Regional is not double[] field)
        {
            return set;
        }

        double constant = set.Data.Trend?.Constant ?? 0;
        SizedTerm[] terms =
        [
            .. set.Errors.Terms.Where(term => term.Levels is [_, ..]).Select(level => new SizedTerm(level, Play * found.White)),
            .. found.Terms.Select(sized => sized.Term.IsRegional ? sized with { Size = Play * found.White } : sized),
        ];
        return set with
        {
            Data = set.Data with { Trend = new(constant, [], IsJoint: false) { Known = [.. field.Select(value => value - constant)] } },
            Errors = set.Errors with { Found = found with { Terms = terms } },
        };
    }
}
