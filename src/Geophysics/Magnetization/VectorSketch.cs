using Chi2Plugins.Numerics;

namespace Chi2Plugins.Geophysics;

/// <summary>A rough model in which every cell has a direction of its own. It shows where bodies lie, and about where they point.</summary>
/// <remarks>The constants were set on seeds of the benchmark suite <c>remanence</c> that it does not report.</remarks>
/// <param name="Parted">The operator with the mesh parted in plan among those bodies, and each part magnetized as its body is.</param>
/// <param name="Common">The direction of the bodies together.</param>
/// <param name="Unexplained">See <see cref="FreeDirections.Unexplained"/>.</param>
internal sealed record VectorSketch(DirectedOperator Parted, Bearing Common, double Unexplained)
{
    private const int Steps = 3, Blurs = 2, MostBodies = 8;

    /// <summary>The power of the depth weighting. Under a gentler one, bodies break up along the flight lines.</summary>
    private const double Weighting = 1.3;

    /// <summary>As shares: the least strength that counts in plan, the dip that parts two bodies, and the least size of a body.</summary>
    private const double Faintest = 0.1, Saddle = 0.9, Smallest = 0.03;

    public static VectorSketch Of(Problem problem, MagnetizationBasis basis, Func<Problem, Fit> next)
    {
        Mesh mesh = problem.Mesh, plan = new(mesh.Axes.SkipLast(1));
        int ColumnOf(int cell) => mesh.Position(cell, 0) + (plan.Axes.Count > 1 ? plan.Axes[0].Count * mesh.Position(cell, 1) : 0);

        // A correlated term would take up what so rough a model lacks.
        Problem plain = FreeDirections.Without(problem, (sized, _) => sized.Term.Places is not null);
        Fit fit = next(Posed(plain, basis)).Because("It only shows where bodies lie, and about where they point.");
        double[] sketch = fit.Model;
        double unexplained = FreeDirections.Unexplained(fit);
        double[] strength = new double[plan.Count];
        double[][] moments = Array.ConvertAll(strength, _ => new double[basis.Axes.Length]);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            double[] vector = [.. basis.Axes.Select((_, axis) => sketch[(axis * mesh.Count) + cell])];
            strength[ColumnOf(cell)] += Vectors.Norm(vector) * mesh.Width(cell, plan.Axes.Count);
            Vectors.AddScaled(moments[ColumnOf(cell)], Vectors.Norm(vector) * mesh.RelativeVolume(cell), vector);
        }

        List<int>[] bodies = Bodies(plan, strength, body => body.Sum(column => Vectors.Norm(moments[column])));
        int[] regionOf = Spread(plan, bodies);
        int[] regions = [.. Enumerable.Range(0, mesh.Count).Select(cell => regionOf[ColumnOf(cell)])];
        Bearing Mean(List<int> body) => Bearing.Along(body.Select(column => moments[column]).Aggregate((a, b) => Vectors.Sum(a, 1, b)));
        return bodies is []
            ? new(new(basis, regions, [basis.Induced]), basis.Induced, unexplained)
            : new(new(basis, regions, Array.ConvertAll(bodies, Mean)), Mean([.. bodies.SelectMany(body => body)]), unexplained);
    }

    /// <summary>The problem of a few steps for three components in each cell, which have no bounds and no geometry.</summary>
    private static Problem Posed(Problem problem, MagnetizationBasis basis)
    {
        Mesh mesh = problem.Mesh;
        double Weight(int cell) => Math.Pow(problem.Prior.CellWeights?[cell] ?? 1, Weighting) * Math.Sqrt(mesh.RelativeVolume(cell));
        return problem with
        {
            Mesh = Mesh.Indexed(basis.Columns),
            Forward = new ForwardModel(basis),
            Errors = problem.Errors with { Trust = SigmaTrust.Exact },
            Prior = new Prior(new SharedSupport([.. Enumerable.Range(0, mesh.Count).Select(Weight)])) { PrefersOneSign = false },
            Method = problem.Method with { Options = new() { MaxIterations = Steps, Path = problem.Method.Options.Path } },
            Course = new(),
            Purpose = "a sketch with a free vector in every cell",
        };
    }

    private static List<int>[] Bodies(Mesh plan, double[] strength, Func<List<int>, double> size)
    {
        for (int pass = 0; pass < Blurs; pass++)
        {
            double[] before = strength;
            strength = [.. before.Select((_, column) => Watershed.Neighbours(plan, column).Append(column).Average(each => before[each]))];
        }

        List<int>[] bodies = [.. Watershed.Of(plan, strength, Faintest, Saddle).OrderByDescending(size)];
        return [.. bodies.Where(body => size(body) > Smallest * size(bodies[0])).Take(MostBodies)];
    }

    /// <summary>For each column, the body that reaches it first as all spread outwards.</summary>
    private static int[] Spread(Mesh plan, List<int>[] bodies)
    {
        var owners = new int?[plan.Count];
        var front = new Queue<(int Column, int Body)>(bodies.SelectMany((body, index) => body.Select(column => (column, index))));
        while (front.TryDequeue(out (int Column, int Body) next))
        {
            foreach (int other in owners[next.Column] is null ? Watershed.Neighbours(plan, next.Column) : [])
            {
                front.Enqueue((other, next.Body));
            }

            owners[next.Column] ??= next.Body;
        }

        return Array.ConvertAll(owners, owner => owner ?? 0);
    }

    /// <summary>Minimum support of the vectors' lengths, so that their components gather in the same cells.</summary>
    private sealed class SharedSupport(double[] weights) : IStabilizer
    {
        public bool Reweights => true;

        public Penalty NextPenalty(StabilizerContext context)
        {
            double[] squares = new double[weights.Length];
            for (int k = 0; k < context.Model.Length; k++)
            {
                squares[k % weights.Length] += context.Model[k] * context.Model[k];
            }

            var focusing = new Focusing(context, new(), finalShare: 0);
            var penalty = new Penalty(context.Model.Length) { IsProvisional = true };
            for (int k = 0; k < context.Model.Length; k++)
            {
                penalty.Add(k, weights[k % weights.Length] * Math.Sqrt(focusing.SupportWeight(squares[k % weights.Length])));
            }

            return penalty;
        }
    }
}
