using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Data sets of one property as a single problem: each weighted to errors of 1, and one under another.</summary>
internal sealed class SetStack
{
    /// <param name="sets">Each under errors that are known. The first one's settings serve them all.</param>
    public SetStack(WeightedProblem[] sets)
    {
        Sets = sets;
        int[] ends = [.. sets.Select((_, k) => sets.Take(k + 1).Sum(set => set.Observed.Length))];
        Blocks = [.. ends.Zip(sets, (end, set) => (end - set.Observed.Length)..end)];
    }

    public WeightedProblem[] Sets { get; }

    /// <summary>Where the data of each lie.</summary>
    public Range[] Blocks { get; }

    public InversionRequest ToRequest()
    {
        InversionRequest[] all = Array.ConvertAll(Sets, set => set.Request);
        Mesh mesh = all[0].Mesh;
        double Weight(int cell) => Math.Exp(Sets.Average(set => Math.Log(set.CellWeights[cell]))) / Math.Sqrt(mesh.RelativeVolume(cell));
        double[] data = [.. Sets.SelectMany(set => Vectors.Scaled(set.Observed, 1 / set.Sigma!.Value))];
        Box common = Box.Common(all.Select(each => Box.Create(mesh.Count, each.Lower, each.Upper)));
        return all[0] with
        {
            Operator = new Linear(this, Array.ConvertAll(all, each => each.Operator)),
            Nonlinear = all.Any(each => each.Nonlinear is not null) ? new Nonlinear(this) : null,
            Start = all.Select(each => each.Start).FirstOrDefault(start => start is not null),
            Data = data,
            Sigma = Array.ConvertAll(data, _ => 1.0),
            Covariance = null,
            Misfit = all[0].IsRobust ? all[0].Misfit : null,
            ErrorSearch = null,
            Errors = null,
            MayRaiseSigma = false,
            DoubtsSigma = false,
            Whitened = [.. all.SelectMany(each => each.Terms)],
            Trend = null,
            CellWeights = [.. Enumerable.Range(0, mesh.Count).Select(Weight)],
            Lower = common.Lower,
            Upper = common.Upper,
            PrefersOneSign = all.All(each => each.PrefersOneSign),
            Suspicions = [.. all.SelectMany(each => each.Suspicions ?? new double[each.Data.Length])],
            Neighbours = all.Any(each => each.Neighbours is null) ? null
                : [.. all.Zip(Blocks).SelectMany(pair => pair.First.Neighbours!, (pair, other) => pair.Second.Start.Value + other)],
            Cache = null,
        };
    }

    /// <summary>Writes some data of one set, weighted, in their place among all.</summary>
    private void Put(int set, ReadOnlySpan<double> own, Span<double> all)
    {
        Span<double> block = all[Blocks[set]];
        own.CopyTo(block);
        Sets[set].Forward.Weighting.Apply(block);
        Vectors.Scale(block, 1 / Sets[set].Sigma!.Value);
    }

    private sealed class Linear(SetStack stack, ILinearOperator[] parts) : ILinearOperator
    {
        public int Rows => stack.Blocks[^1].End.Value;

        public int Columns => parts[0].Columns;

        public bool HasEntries => parts.All(part => part.HasEntries) && stack.Sets.All(set => set.Forward.Weighting.IsDiagonal);

        public void Apply(double[] model, double[] data) => Fill(data, (part, own) => part.Apply(model, own));

        public void CopyColumn(int column, Span<double> destination) => Fill(destination, (part, own) => part.CopyColumn(column, own));

        public void ApplyTransposed(double[] data, double[] model) =>
            Pull(data, model, (part, own, term) => part.ApplyTransposed(own, term));

        public void ApplyTransposed(double[] data, double[] model, int[] cells) =>
            Pull(data, model, (part, own, term) => part.ApplyTransposed(own, term, cells));

        private void Fill(Span<double> data, Action<ILinearOperator, double[]> write)
        {
            foreach ((int set, ILinearOperator part) in parts.Index())
            {
                double[] own = new double[part.Rows];
                write(part, own);
                stack.Put(set, own, data);
            }
        }

        private void Pull(double[] data, double[] model, Action<ILinearOperator, double[], double[]> transposed)
        {
            Array.Clear(model);
            double[] term = new double[Columns];
            foreach ((int set, ILinearOperator part) in parts.Index())
            {
                double[] own = data[stack.Blocks[set]];
                stack.Sets[set].Forward.Weighting.ApplyTransposed(own);
                transposed(part, own, term);
                Vectors.AddScaled(model, 1 / stack.Sets[set].Sigma!.Value, term);
            }
        }
    }

    private sealed class Nonlinear(SetStack stack) : INonlinearOperator
    {
        public double[] Response(double[] model)
        {
            double[] data = new double[stack.Blocks[^1].End.Value];
            foreach ((int set, WeightedProblem weighted) in stack.Sets.Index())
            {
                stack.Put(set, weighted.Response(model), data);
            }

            return data;
        }

        public ILinearOperator JacobianAt(double[] model) =>
            new Linear(stack, Array.ConvertAll(stack.Sets, set => set.Request.Nonlinear?.JacobianAt(model) ?? set.Request.Operator));
    }
}
