using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Chi2Plugins;

/// <summary>Recovers a signal on [0, 1] from a copy that a Gaussian has blurred.</summary>
[Problem("sample-name", "Test problem: deblurring a pulse.")]
internal sealed class SampleProblem : IProblem, IConfigurable<SampleProblemOptions>
{
    private const int Cells = 100;

    public SampleProblemOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Axis time = Axis.Uniform(new Quantity("Time", "s"), 0, 1, Cells);
        MatrixOperator blur = MatrixOperator.Create(
            Cells, Cells, (row, cell) => time.Width(cell) * Kernel(time.Centre(row) - time.Centre(cell)));
        double[] truth = [.. Enumerable.Range(0, Cells).Select(cell => time.Centre(cell) is > 0.3 and < 0.6 ? 1.0 : 0.0)];
        double[] data = new double[Cells];
        blur.Apply(truth, data);

        // Synthetic has chi2 add noise. For measured data, leave out Truth and Synthetic, and give Sigma if it is known.
        return new ProblemDefinition { Operator = blur, Mesh = new Mesh([time]), Data = data, Truth = truth, Synthetic = new(data) };
    }

    private double Kernel(double lag) => Math.Exp(-0.5 * Math.Pow(lag / Options.Width, 2)) / (Options.Width * Math.Sqrt(2 * Math.PI));
}

internal sealed class SampleProblemOptions
{
    [Description("The standard deviation of the blur, in seconds.")]
    [Range(0.005, 0.5)]
    public double Width { get; set; } = 0.03;
}
