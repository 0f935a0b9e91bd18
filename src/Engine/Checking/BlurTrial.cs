using Chi2Plugins.Solver;

namespace Chi2Plugins.Engine;

/// <summary>A blurred bump with σ = 1, on which estimators and solvers are tried.</summary>
internal sealed record BlurTrial(string Name, int Data, int Cells)
{
    /// <summary>Trials in which any sound rule finds an optimum.</summary>
    public static BlurTrial[] Ordinary { get; } =
    [
        new("fewer data than cells", 30, 50),
        new("more data than cells", 50, 20),
        new("as many data as cells", 40, 40) { Signal = 100 },
    ];

    /// <summary>The ordinary trials, and then awkward ones.</summary>
    public static BlurTrial[] All { get; } =
    [
        .. Ordinary,
        new("three data", 3, 10),
        new("data that are noise alone", 30, 50) { Signal = 0 },
        new("data that are all zero", 30, 50) { Signal = 0, Noise = 0 },
        new("data with almost no noise", 30, 50) { Signal = 1e6 },
        new("an operator with tiny entries", 30, 50) { Scale = 1e-12 },
        new("the large-scale path", 60, 80) { Path = PathChoice.Large },
        new("data without σ", 30, 50) { HasSigma = false },
    ];

    public double Signal { get; private init; } = 20;

    public double Noise { get; private init; } = 1;

    public double Scale { get; private init; } = 1;

    public bool HasSigma { get; private init; } = true;

    public PathChoice Path { get; private init; }

    public Solution Solve(Method method)
    {
        var random = new Random(1);
        double Datum(int i) => (Signal * Bump(5 * (Place(i, Data) - 0.4))) + (Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5));
        return Solution.Of(GaussNewton.Solve(new Problem
        {
            Mesh = Mesh.Indexed(Cells),
            Forward = new(MatrixOperator.Create(Data, Cells, (i, j) => Scale * Bump(10 * (Place(i, Data) - Place(j, Cells))))),
            Data = new([.. Enumerable.Range(0, Data).Select(Datum)]),
            Errors = new() { Sigma = HasSigma ? [.. Enumerable.Repeat(1.0, Data)] : null },
            Prior = new(new Smallness()),
            Method = method with { Options = method.Options with { Path = Path } },
        }));
    }

    private static double Place(int index, int count) => (index + 0.5) / count;

    private static double Bump(double x) => 1 / (1 + (x * x));
}
