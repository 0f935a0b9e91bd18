using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Any linear problem, given as a matrix and data in files.</summary>
[Problem("matrix", "Your own matrix G and data d.")]
internal sealed class MatrixProblem : IRecognizableProblem, IConfigurable<MatrixOptions>
{
    /// <summary>Nothing says that the model is zero beyond its ends, so a constant background costs nothing.</summary>
    private static readonly Dictionary<string, string> OpenEdges = new() { [nameof(GradientOptions.OpenEdges)] = "true" };

    public MatrixOptions Options { get; } = new();

    public Recognition Recognize() =>
        Options.Matrix is not null || (Options.Data is { } data && ArrayFile.Recognize(data)) ? Recognition.Certain : Recognition.No;

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        object?[] errors = [Options.Sigma ?? Options.SigmaPercent, Options.SigmaFile, Options.Covariance];
        if (errors.Count(way => way is not null) > 1)
        {
            throw new InputException("The errors are given twice. Keep one of Problem:Sigma or SigmaPercent, SigmaFile and Covariance.");
        }

        if ((Options.SigmaVariable is not null && Options.SigmaFile is null)
            || (Options.CovarianceVariable is not null && Options.Covariance is null)
            || (Options.TruthVariable is not null && Options.Truth is null))
        {
            throw new InputException(
                "A variable is named without its file. Set Problem:SigmaFile, Covariance or Truth to the MAT file too.");
        }

        var chooser = new ArrayChooser(Options);
        var matrices = new MatrixReader(chooser, cancellation);
        FileInfo matrixFile = Options.Matrix ?? (Options.Data is { } both && ArrayFile.TryList(both) is { Count: > 1 } ? both
            : throw new InputException("The matrix problem needs G beside the data. Name its file with --matrix (Problem:Matrix)."));
        ILinearOperator matrix = matrices.ReadMatrix(matrixFile);
        var lists = new DataReader(Options, chooser, matrixFile, matrix);
        (double[] Data, double[]? Sigma)? observed = Options.Data is null ? null : lists.ReadData(Options.Data);
        Mesh mesh = Grid(nameof(Options.Shape), Options.Shape, matrix.Columns, mostAxes: 3) ?? Mesh.Indexed(matrix.Columns);
        Mesh? dataMesh = Grid(nameof(Options.DataShape), Options.DataShape, matrix.Rows, mostAxes: 2)
            ?? (mesh.Axes.Count == 2 && matrix.Rows == matrix.Columns ? mesh : null);
        double[]? truth = Options.Truth is null ? null : ReadTruth(Options.Truth, mesh, chooser);
        (double[] data, double[]? sigma) = observed ?? Synthesize(matrix, truth);
        return new ProblemDefinition
        {
            Operator = matrix,
            Mesh = mesh,
            Data = data,
            DataMesh = dataMesh,
            DefaultStabilizer = OpenEdges,
            DomainKnowledge = new NoKnowledge(),
            Sigma = Options.SigmaFile is null ? sigma : lists.ReadSigma(Options.SigmaFile, data),
            Covariance = Options.Covariance is null ? null : matrices.ReadCovariance(Options.Covariance, data.Length),
            Truth = truth,
            Facts = lists.Facts,
            Synthetic = Options.Data is null ? new SyntheticSurvey(data) : null,
        };
    }

    private static Mesh? Grid(string key, string? shape, int count, int mostAxes)
    {
        if (shape is null)
        {
            return null;
        }

        int[] counts = Array.ConvertAll(shape.Split('x', 'X', '×'), part => int.TryParse(part, out int length) ? length : 0);
        return counts.Length <= mostAxes && counts.Min() > 0 && counts.Aggregate(1.0, (product, length) => product * length) == count
            ? Mesh.OfShape(counts)
            : throw new InputException(
                $"Problem:{key} is '{shape}'. Give up to {mostAxes} counts, joined by x, whose product is the matrix's {count} "
                + (key == nameof(MatrixOptions.Shape) ? "columns." : "rows."));
    }

    private static double[] ReadTruth(FileInfo file, Mesh mesh, ArrayChooser chooser) =>
        chooser.Choose(file, chooser.Truth, array => array.HasShape(mesh.Count)) is not { } chosen ? ModelFile.Read(file, mesh)
        : chosen.HasShape(mesh.Count) ? chosen.ReadValues()
        : mesh.Axes.Count > 1 ? ModelFile.Read(file, mesh)
        : throw new InputException($"{file} holds {chosen}, but G has {mesh.Count} columns. Give a vector with one value for each.");

    private (double[] Data, double[]? Sigma) Synthesize(ILinearOperator matrix, double[]? truth)
    {
        double[] data = new double[matrix.Rows];
        matrix.Apply(truth ?? throw new InputException("There are no data. Set Problem:Data, or Problem:Truth for synthetic data."), data);
        return (data, Options.ResolveSigma(data));
    }

    private sealed class NoKnowledge : IDomainKnowledge;
}
