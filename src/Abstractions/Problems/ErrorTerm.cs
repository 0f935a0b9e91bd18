using Chi2Plugins.Numerics;

namespace Chi2Plugins;

/// <summary>
/// A part of the data's errors besides white noise, whose form is known and whose size is not. A stage finds that size with the
/// model, and leaves out a term that the data do not need.
/// </summary>
public sealed record ErrorTerm
{
    private ErrorTerm(string name) => Name = name;

    /// <summary>Its name in the results: a letter, then letters, digits or '-'.</summary>
    public string Name { get; }

    /// <summary>Whether it is part of the regional field, in whose place the user may fit a polynomial or nothing.</summary>
    public bool IsRegional { get; private init; }

    /// <summary>For a sum of shapes, each datum's value in each, scaled so that unit coefficients give a mean square of 1.</summary>
    internal SparseRows? Basis { get; private init; }

    internal int ShapeCount { get; private init; }

    /// <summary>For a correlated part, where the data lie; otherwise null.</summary>
    public double[][]? Places { get; private init; }

    /// <summary>For a correlated part, the lengths to consider.</summary>
    public (double Shortest, double Longest) Lengths { get; private init; }

    /// <summary>
    /// Its shapes, if it is regional and each is a constant over some of the data; otherwise none. A survey's datum is arbitrary, so
    /// such levels are fitted at no cost, and have no size to find.
    /// </summary>
    public IReadOnlyList<double[]> Levels { get; private init; } = [];

    internal Func<double, double>? Correlation { get; private init; }

    /// <summary>The group of each datum, if the term is an offset for each.</summary>
    public int[]? Groups => ShapeCount > 1 && Basis!.Columns.Length == Basis.Count ? Basis.Columns : null;

    internal int DataCount => Basis?.Count ?? Places![0].Length;

    /// <summary>A sum of shapes, whose coefficients are independent and alike in size.</summary>
    /// <param name="name">See <see cref="Name"/>.</param>
    /// <param name="shapes">One or more, each with a finite value for every datum.</param>
    /// <param name="isRegional">See <see cref="IsRegional"/>.</param>
    public static ErrorTerm Shapes(string name, IReadOnlyList<double[]> shapes, bool isRegional = false)
    {
        int count = shapes.Count > 0 ? shapes[0].Length : 0;
        double size = Math.Sqrt(shapes.Sum(shape => Vectors.SquaredNorm(shape)) / count);
        if (size is not (> 0 and < double.PositiveInfinity) || shapes.Any(shape => shape.Length != count))
        {
            throw new ArgumentException("The shapes must be finite, of one length, and not all zero.", nameof(shapes));
        }

        SparseRows basis = SparseRows.Build(count, shapes.Count, (datum, add) =>
        {
            for (int shape = 0; shape < shapes.Count; shape++)
            {
                if (shapes[shape][datum] != 0)
                {
                    add(shape, shapes[shape][datum] / size);
                }
            }
        });
        bool areLevels = isRegional && shapes.All(shape => shape.Where(value => value != 0).Distinct().Take(2).Count() == 1);
        return new ErrorTerm(name) { Basis = basis, ShapeCount = shapes.Count, IsRegional = isRegional, Levels = areLevels ? shapes : [] };
    }

    /// <summary>An independent offset for each group of data, such as a flight line or a day's readings.</summary>
    /// <param name="name">See <see cref="Name"/>.</param>
    /// <param name="groups">For each datum, any number that stands for its group.</param>
    public static ErrorTerm Offsets(string name, IReadOnlyList<int> groups)
    {
        Dictionary<int, int> shapes = groups.Distinct().Index().ToDictionary(group => group.Item, group => group.Index);
        SparseRows basis = SparseRows.Build(groups.Count, shapes.Count, (datum, add) => add(shapes[groups[datum]], 1));
        return new ErrorTerm(name) { Basis = basis, ShapeCount = shapes.Count };
    }

    /// <summary>Errors that are alike at nearby places, over a length that the solver finds too. A problem may have one.</summary>
    /// <param name="name">See <see cref="Name"/>.</param>
    /// <param name="places">One array for each axis, with a value for every datum.</param>
    /// <param name="correlation">A positive definite function of (distance / length)², which is 1 at zero.</param>
    /// <param name="shortest">The least length to consider.</param>
    /// <param name="longest">The greatest.</param>
    public static ErrorTerm Correlated(string name, double[][] places, Func<double, double> correlation, double shortest, double longest)
    {
        if (places.Length == 0 || places.Any(axis => axis.Length != places[0].Length || !axis.All(double.IsFinite)))
        {
            throw new ArgumentException("The places must have one or more axes, finite and of one length.", nameof(places));
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shortest);
        ArgumentOutOfRangeException.ThrowIfLessThan(longest, shortest);
        return new ErrorTerm(name) { Places = places, Correlation = correlation, Lengths = (shortest, longest) };
    }
}
