using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The models that a penalty leaves free. They are fitted exactly, and their data are projected out of the rest (Eldén).</summary>
internal sealed class NullSpace
{
    /// <summary>An orthonormal basis of the data that these models predict.</summary>
    public List<double[]> Data { get; } = [];

    /// <summary>The model that predicts each of <see cref="Data"/>.</summary>
    public List<double[]> Models { get; } = [];

    /// <summary>n − p.</summary>
    public int Count => Data.Count;

    /// <param name="model">A model with no penalty, which is overwritten.</param>
    /// <param name="data">What it predicts, which is overwritten.</param>
    /// <param name="operatorNorm">About the Frobenius norm of A.</param>
    /// <exception cref="InputException">The data cannot tell the model from those already added.</exception>
    public void Add(double[] model, double[] data, double operatorNorm)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = 0; k < Count; k++)
            {
                double share = Vectors.Dot(Data[k], data);
                Vectors.AddScaled(data, -share, Data[k]);
                Vectors.AddScaled(model, -share, Models[k]);
            }
        }

        double norm = Vectors.Norm(data);
        if (norm <= 1e-10 * operatorNorm * Vectors.Norm(model))
        {
            throw new InputException(
                "The null spaces of the forward operator and the stabilizer intersect: "
                + "some model changes neither the data nor the penalty, "
                + "so there is no unique solution. Lower the order of the stabilizer's derivative, or add data.");
        }

        Data.Add(Vectors.Scaled(data, 1 / norm));
        Models.Add(Vectors.Scaled(model, 1 / norm));
    }

    /// <summary>A model with these ones added, as they best fit what it leaves of some data. It is overwritten.</summary>
    public double[] Completed(double[] model, double[] data, WeightedOperator forward)
    {
        double[] rest = Count == 0 ? data : Vectors.Difference(data, forward.Apply(model));
        for (int k = 0; k < Count; k++)
        {
            Vectors.AddScaled(model, Vectors.Dot(Data[k], rest), Models[k]);
        }

        return model;
    }

    /// <summary>What is left of some data once these models are fitted.</summary>
    public double[] Deflate(double[] data)
    {
        double[] rest = [.. data];
        Vectors.Orthogonalize(rest, Data);
        return rest;
    }
}
