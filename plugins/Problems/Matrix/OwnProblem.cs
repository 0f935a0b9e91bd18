using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>Reads all that goes with an operator of the user's own: the data, their errors, the grids and any truth.</summary>
internal sealed class OwnProblem
{
    /// <summary>Nothing says that the model is zero beyond its ends, so a constant background costs nothing.</summary>
    private static readonly Dictionary<string, string> OpenEdges = new() { [nameof(GradientOptions.OpenEdges)] = "true" };

    private readonly OwnOptions options;
    private readonly ArrayChooser chooser;

    public OwnProblem(OwnOptions options, CancellationToken cancellation)
    {
        object?[] errors = [options.Sigma ?? options.SigmaPercent, options.SigmaFile, options.Covariance];
        if (errors.Count(way => way is not null) > 1)
        {
            throw new InputException("The errors are given twice. Keep one of Problem:Sigma or SigmaPercent, SigmaFile and Covariance.");
        }

        if ((options.SigmaVariable is not null && options.SigmaFile is null)
            || (options.CovarianceVariable is not null && options.Covariance is null)
            || (options.TruthVariable is not null && options.Truth is null))
        {
            throw new InputException(
                "A variable is named without its file. Set Problem:SigmaFile, Covariance or Truth to the MAT file too.");
        }

        (this.options, chooser) = (options, new ArrayChooser(options));
        Matrices = new MatrixReader(chooser, cancellation);
    }

    public MatrixReader Matrices { get; }

    /// <param name="matrix">The operator.</param>
    /// <param name="source">What to call it in messages.</param>
    public ProblemDefinition Pose(ILinearOperator matrix, string source)
    {
        var lists = new DataReader(options, chooser, source, matrix);
        (double[] Data, double[]? Sigma)? observed = options.Data is null ? null : lists.ReadData(options.Data);
        Mesh? picture = lists.Picture is int[] counts ? Mesh.OfShape(counts) : null;
        Mesh mesh = Grid(nameof(options.Shape), options.Shape, matrix.Columns, mostAxes: 3)
            ?? (picture?.Count == matrix.Columns ? picture : Mesh.Indexed(matrix.Columns));
        Mesh? dataMesh = Grid(nameof(options.DataShape), options.DataShape, matrix.Rows, mostAxes: 2) ?? picture
            ?? (mesh.Axes.Count == 2 && matrix.Rows == matrix.Columns ? mesh : null);
        if (picture is { Axes: [var across, var down] } && new[] { mesh, dataMesh! }.Any(grid => grid.Axes is [var first, var second]
            && first.Count == down.Count && second.Count == across.Count && first.Count != second.Count))
        {
            throw new InputException($"{options.Data} is a picture {across.Count} wide and {down.Count} high. "
                + $"Give its width first, as in --shape {across.Count}x{down.Count}, or transpose it.");
        }

        double[]? truth = options.Truth is null ? null : ReadTruth(options.Truth, mesh, chooser);
        (double[] data, double[]? sigma) = observed ?? Synthesize(matrix, truth);
        return new ProblemDefinition
        {
            Operator = matrix,
            Mesh = mesh,
            Data = data,
            DataMesh = dataMesh,
            DefaultStabilizer = OpenEdges,
            DomainKnowledge = new NoKnowledge(),
            Sigma = options.SigmaFile is null ? sigma : lists.ReadSigma(options.SigmaFile, data),
            Covariance = options.Covariance is null ? null : Matrices.ReadCovariance(options.Covariance, data.Length),
            Truth = truth,
            Facts = lists.Facts,
            Synthetic = options.Data is null ? new SyntheticSurvey(data) : null,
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
                + (key == nameof(OwnOptions.Shape) ? "columns." : "rows."));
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
        return (data, options.ResolveSigma(data));
    }

    private sealed class NoKnowledge : IDomainKnowledge;
}
