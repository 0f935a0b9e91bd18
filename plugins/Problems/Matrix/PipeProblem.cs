using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>A problem whose operator lives in the program that started this one.</summary>
[Problem("pipe", "An operator or a function in the calling program, such as the Python package.")]
internal sealed class PipeProblem : IProblem, IConfigurable<PipeOptions>
{
    public PipeOptions Options { get; } = new();

    public ProblemDefinition Load(CancellationToken cancellation)
    {
        (var caller, var own) = (Caller.Find(), new OwnProblem(Options, cancellation));
        (int rows, int columns) = (Options.Rows, Options.Columns) is (int m, int n) ? (m, n)
            : throw new InputException("The problem 'pipe' needs the operator's size. Set Problem:Rows and Problem:Columns.");
        if (Options.Start is not FileInfo file)
        {
            return own.Pose(new Products(caller, rows, columns, at: []), "the operator");
        }

        double[] start = ArrayFile.TryList(file) is [StoredArray only] && only.HasShape(columns) ? only.ReadValues()
            : throw new InputException($"Problem:Start needs a file of one array, with a value for each of the {columns} unknowns.");
        var function = new Function(caller, rows, Options.HasJacobian);
        double[] first = function.Response(start);
        ProblemDefinition problem = first.All(double.IsFinite) ? own.Pose(function.JacobianAt(start), "the function")
            : throw new InputException("The function is not finite at the start. Give another start.");
        double[]? exact = problem.Synthetic is null ? null : function.Response(problem.Truth!);
        return problem with
        {
            Nonlinear = function,
            StartingModel = start,
            Data = exact ?? problem.Data,
            Synthetic = exact is null ? null : new SyntheticSurvey(exact),
        };
    }

    /// <summary>The caller's linear operator, or its Jacobian at a model.</summary>
    private sealed class Products(Caller caller, int rows, int columns, double[] at) : ILinearOperator
    {
        public int Rows => rows;

        public int Columns => columns;

        public void Apply(double[] model, double[] data) => Ask("apply", model, data);

        public void ApplyTransposed(double[] data, double[] model) => Ask("transpose", data, model);

        private void Ask(string what, double[] vector, double[] answer)
        {
            caller.Ask(what, answer, at, vector);
            if (!answer.All(double.IsFinite))
            {
                throw new InputException($"The {(at is [] ? "operator" : "Jacobian")} gave NaN or infinity. Make its products finite.");
            }
        }
    }

    private sealed class Function(Caller caller, int rows, bool hasJacobian) : INonlinearOperator
    {
        /// <summary>A forward difference is best at about the root of the rounding error.</summary>
        private const double Step = 1e-7;

        public double[] Response(double[] model)
        {
            double[] data = new double[rows];
            caller.Ask("forward", data, model);
            return data;
        }

        public ILinearOperator JacobianAt(double[] model)
        {
            if (hasJacobian)
            {
                return new Products(caller, rows, model.Length, [.. model]);
            }

            (var jacobian, double[] here) = (new MatrixOperator(rows, model.Length), Response(model));
            double usual = model.Average(Math.Abs) is > 0 and double size ? size : 1;
            for (int cell = 0; cell < model.Length; cell++)
            {
                double[] moved = [.. model];
                moved[cell] += Step * Math.Max(Math.Abs(model[cell]), usual / 100);
                Response(moved).Zip(here, (there, before) => (there - before) / (moved[cell] - model[cell])).ToArray()
                    .CopyTo(jacobian.Column(cell));
            }

            return jacobian;
        }
    }
}

internal sealed class PipeOptions : OwnOptions
{
    [Description("The number of data.")]
    [Range(1, 50_000_000)]
    public int? Rows { get; set; }

    [Description("The number of unknowns.")]
    [Range(1, 50_000_000)]
    public int? Columns { get; set; }

    [Description("A file with the first model. It makes the problem nonlinear.")]
    public FileInfo? Start { get; set; }

    [Description("Whether the caller answers for the Jacobian. If not, that is found by differences.")]
    public bool HasJacobian { get; set; }
}
