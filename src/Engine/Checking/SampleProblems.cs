namespace Chi2Plugins.Engine;

/// <summary>Small problems on which plugins are tried.</summary>
internal static class SampleProblems
{
    /// <summary>A signal, a picture and a volume, and then a profile and a map.</summary>
    public static ProblemDefinition[] All() =>
        [Bump(1, isSurvey: false), Bump(2, isSurvey: false), Bump(3, isSurvey: false), Bump(2, isSurvey: true), Bump(3, isSurvey: true)];

    /// <summary>Two data sets of one property, and two of a property each.</summary>
    public static ProblemDefinition[] Joint()
    {
        ProblemDefinition profile = Bump(2, isSurvey: true);
        return [profile with { JoinedWith = [profile] }, profile with { JoinedWith = [profile with { ModelQuantity = new("Other") }] }];
    }

    /// <summary>A bump under a blur, on a mesh of some axes. In a survey, the stations lie above the top layer.</summary>
    private static ProblemDefinition Bump(int axes, bool isSurvey)
    {
        Mesh mesh = Mesh.OfShape([.. Enumerable.Repeat(axes < 3 ? 8 : 4, axes)]);
        int[] seen = [.. Enumerable.Range(0, mesh.Count).Where(cell => !isSurvey || mesh.Position(cell, axes - 1) == 0)];
        double Near(int a, int b) =>
            1 / (1 + Enumerable.Range(0, axes).Sum(axis => Math.Pow(mesh.Centre(a, axis) - mesh.Centre(b, axis), 2)));
        double[] Places(int axis) => Array.ConvertAll(seen, cell => mesh.Centre(cell, axis) + (axis == axes - 1 ? 1 : 0));

        var g = MatrixOperator.Create(seen.Length, mesh.Count, (row, cell) => Near(seen[row], cell));
        return new ProblemDefinition
        {
            Operator = g,
            Mesh = mesh,
            Data = g.Column((mesh.Count / 2) + 2).ToArray(),
            Sigma = Array.ConvertAll(seen, _ => 1e-3),
            Stations = isSurvey ? [.. Enumerable.Range(0, axes).Select(Places)] : null,
            ErrorTerms = isSurvey ? [ErrorTerm.Shapes("level", [Array.ConvertAll(seen, _ => 1.0)], isRegional: true)] : [],
            ExpectsCompactBodies = isSurvey,
        };
    }
}
