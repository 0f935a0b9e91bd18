using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>Data sets of one property as a single problem: each weighted to errors of 1, and one under another.</summary>
internal sealed class SetStack
{
    private readonly Problem lead;

    /// <param name="problem">The first set, with the others as its companions. The errors of each must be known.</param>
    public SetStack(Problem problem)
    {
        lead = problem with { Course = new() };
        Sets = [.. problem.Companions.Prepend(lead with { Companions = [] }).Select(set => new WeightedProblem(set))];
        if (Array.Find(Sets, set => set.Sigma is null) is WeightedProblem unweighted)
        {
            throw new InputException($"{unweighted.Request.Labels.Name ?? "A data set"} has no errors, so it cannot be weighed against "
                + "the other data of its model. Give its σ, or keep the stages that find it.");
        }

        Blocks = new Range[Sets.Length];
        for (int k = 0, start = 0; k < Sets.Length; k++)
        {
            Blocks[k] = start..(start + Sets[k].Observed.Length);
            start += Sets[k].Observed.Length;
        }
    }

    public WeightedProblem[] Sets { get; }

    /// <summary>Where the data of each lie.</summary>
    public Range[] Blocks { get; }

    /// <summary>The single problem. Its companions are the sets that it was made of, and are not to be weighted again.</summary>
    public Problem Stacked()
    {
        Problem[] all = Array.ConvertAll(Sets, set => set.Request);
        double[] data = [.. Sets.SelectMany(set => Vectors.Scaled(set.Observed, 1 / set.Sigma!.Value))];
        Box common = Box.Common(Sets.Select(set => set.Box));
        return lead with
        {
            Forward = new ForwardModel(new Linear(this, Array.ConvertAll(all, set => set.Forward.Operator)))
            {
                Nonlinear = all.Any(set => set.Forward.Nonlinear is not null) ? new Nonlinear(this) : null,
                Start = all.Select(set => set.Forward.Start).FirstOrDefault(start => start is not null),
            },
            Data = new Observations(data)
            {
                Suspicions = [.. all.SelectMany(set => set.Data.Suspicions ?? new double[set.Data.Values.Length])],
                Neighbours = Neighbours(all),
            },
            Errors = new DataErrors { Sigma = Array.ConvertAll(data, _ => 1.0) },
            Prior = lead.Prior with { CellWeights = MeanWeights(all), Lower = common.Lower, Upper = common.Upper },
            Method = lead.Method with { Misfit = lead.Method.IsRobust ? lead.Method.Misfit : null },
            Companions = all,
        };
    }

    /// <summary>The geometric mean of the weights that the sets give each cell.</summary>
    private static double[] MeanWeights(Problem[] all)
    {
        double Mean(int cell) => Math.Exp(all.Average(set => Math.Log(set.Prior.CellWeights?[cell] ?? 1)));
        return [.. Enumerable.Range(0, all[0].Mesh.Count).Select(Mean)];
    }

    private int[]? Neighbours(Problem[] all)
    {
        if (all.Any(set => set.Data.Neighbours is null))
        {
            return null;
        }

        return [.. all.Zip(Blocks, (set, block) => set.Data.Neighbours!.Select(other => block.Start.Value + other)).SelectMany(own => own)];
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
            new Linear(stack, Array.ConvertAll(stack.Sets, set => JacobianOf(set.Request.Forward, model)));

        private static ILinearOperator JacobianOf(ForwardModel forward, double[] model) =>
            forward.Nonlinear?.JacobianAt(model) ?? forward.Operator;
    }
}
