using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>A = W G.</summary>
internal sealed class WeightedOperator(ILinearOperator forward, DataWeighting weighting)
{
    private RowMatrix? allColumns;

    public int Rows => forward.Rows;

    public int Columns => forward.Columns;

    /// <summary>The dimension of the weighted data.</summary>
    public int Freedom => weighting.Count - weighting.Projected;

    public DataWeighting Weighting => weighting;

    private ILinearOperator Forward => forward;

    public bool IsSameAs(WeightedOperator other) => forward == other.Forward && weighting.IsSameAs(other.Weighting);

    public double[] Apply(double[] model)
    {
        var data = new double[Rows];
        if (model.AsSpan().ContainsAnyExcept(0.0))
        {
            forward.Apply(model, data);
            weighting.Apply(data);
        }

        return data;
    }

    public double[] ApplyTransposed(double[] data)
    {
        double[] weighted = [.. data], model = new double[Columns];
        weighting.ApplyTransposed(weighted);
        forward.ApplyTransposed(weighted, model);
        return model;
    }

    /// <summary>Writes Aᵀ · data for at least some cells.</summary>
    public void ApplyTransposed(double[] data, double[] model, int[] cells)
    {
        double[] weighted = [.. data];
        weighting.ApplyTransposed(weighted);
        forward.ApplyTransposed(weighted, model, cells);
    }

    /// <summary>Overwrites a model with AᵀA times it, given room for its data.</summary>
    public void ApplyNormal(double[] model, double[] data)
    {
        forward.Apply(model, data);
        weighting.Apply(data);
        weighting.ApplyTransposed(data);
        forward.ApplyTransposed(data, model);
    }

    /// <summary>The columns of some cells, one in each row of a new matrix.</summary>
    public RowMatrix Gather(int[] cells) => forward.HasEntries && weighting.IsDiagonal
        ? Compute(cells)
        : (allColumns ??= !forward.HasEntries && 2 * Rows < Columns ? ComputeByRows() : Compute([.. Enumerable.Range(0, Columns)]))
            .Select(cells);

    /// <summary>All columns, from one product for each datum.</summary>
    private RowMatrix ComputeByRows()
    {
        var columns = new RowMatrix(Columns, Rows, zeroed: false);
        for (int row = 0; row < Rows; row++)
        {
            double[] unit = new double[Rows];
            unit[row] = 1;
            foreach ((int cell, double entry) in ApplyTransposed(unit).Index())
            {
                columns[cell][row] = entry;
            }
        }

        return columns;
    }

    private RowMatrix Compute(int[] cells)
    {
        var columns = new RowMatrix(cells.Length, Rows, zeroed: false);
        Threads.Split(cells.Length, 4.0 * columns.Entries.Length, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                forward.CopyColumn(cells[i], columns[i]);
                weighting.Apply(columns[i]);
            }
        });
        return columns;
    }
}
