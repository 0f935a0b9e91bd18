namespace Chi2Plugins;

/// <summary>The forward operator G. It may be used from several threads at once.</summary>
public interface ILinearOperator
{
    /// <summary>The number of data, m.</summary>
    int Rows { get; }

    /// <summary>The number of cells, n.</summary>
    int Columns { get; }

    /// <summary>Whether <see cref="CopyColumn"/> is cheap. If it is not, the solver keeps the columns that it needs.</summary>
    bool HasEntries => false;

    /// <summary>Overwrites <paramref name="data"/> with G · <paramref name="model"/>.</summary>
    void Apply(double[] model, double[] data);

    /// <summary>Overwrites <paramref name="model"/> with Gᵀ · <paramref name="data"/>.</summary>
    void ApplyTransposed(double[] data, double[] model);

    /// <summary>
    /// As <see cref="ApplyTransposed(double[], double[])"/>, where only some cells are wanted. The others may be left with any value.
    /// </summary>
    void ApplyTransposed(double[] data, double[] model, int[] cells) => ApplyTransposed(data, model);

    /// <summary>Writes the response of one cell. Override it where the entries cost less than a product.</summary>
    void CopyColumn(int column, Span<double> destination)
    {
        double[] unit = new double[Columns], response = new double[Rows];
        unit[column] = 1;
        Apply(unit, response);
        response.CopyTo(destination);
    }
}

/// <summary>An operator that can say what it costs without being used, for a dry run.</summary>
public interface IPricedOperator
{
    /// <summary>About its memory, and the time of a product as that of reading so many bytes.</summary>
    (double Bytes, double Work) Cost { get; }
}
