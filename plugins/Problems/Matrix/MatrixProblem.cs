using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Any linear problem, given as a matrix and data in files.</summary>
[Problem("matrix", "Your own matrix G and data d.")]
internal sealed class MatrixProblem : IRecognizableProblem, IConfigurable<MatrixOptions>
{
    public MatrixOptions Options { get; } = new();

    public Recognition Recognize() =>
        Options.Matrix is not null || (Options.Data is { } data && ArrayFile.Recognize(data)) ? Recognition.Certain : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        var own = new OwnProblem(Options, cancellation);
        FileInfo file = Options.Matrix ?? (Options.Data is { } both && ArrayFile.TryList(both) is { Count: > 1 } ? both
            : throw new InputException("The matrix problem needs G beside the data. Name its file with --matrix (Problem:Matrix)."));
        return own.Pose(own.Matrices.ReadMatrix(file), file.ToString());
    }
}
