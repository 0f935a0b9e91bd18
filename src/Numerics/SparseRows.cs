namespace Chi2Plugins.Numerics;

/// <summary>A sparse matrix in compressed rows. A column may appear in a row more than once; its values then add up.</summary>
/// <param name="Starts">Where each row starts, and then where the last one ends.</param>
/// <param name="Columns">The column of each entry.</param>
/// <param name="Values">The value of each entry.</param>
internal sealed record SparseRows(int[] Starts, int[] Columns, double[] Values)
{
    public int Count => Starts.Length - 1;

    public double Dot(int row, double[] vector)
    {
        double sum = 0;
        for (int k = Starts[row]; k < Starts[row + 1]; k++)
        {
            sum += Values[k] * vector[Columns[k]];
        }

        return sum;
    }
}
