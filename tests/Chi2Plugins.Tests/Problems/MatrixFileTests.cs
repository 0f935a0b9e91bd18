using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Problems;

namespace Chi2Plugins.Tests.Problems;

[Units]
internal sealed class MatrixFileTests
{
    private static readonly FileInfo Workspace = new(Repository.Reference("arrays/problem.mat"));

    [Test]
    public void One_MAT_file_may_serve_every_role()
    {
        var problem = new MatrixProblem { Options = { Data = Workspace, DataVariable = "q", SigmaFile = Workspace, Truth = Workspace } };
        ProblemDefinition loaded = problem.LoadAsHost();
        Assert.That(new[] { loaded.Data, loaded.Sigma, loaded.Truth }, Is.EqualTo(new double[][] { [3, 4], [0.5, 0.25], [7, 8, 9] }));
        Assert.That(loaded.Warnings, Has.Count.EqualTo(3).And.Some.StartsWith("G (2 × 3) in problem.mat was taken as the matrix"));
        (problem.Options.SigmaFile, problem.Options.Covariance) = (null, Workspace);
        Assert.That(problem.LoadAsHost().Covariance, Is.EqualTo(new double[,] { { 1, 0 }, { 0, 1 } }));
    }

    [Test]
    public void Beside_a_square_matrix_the_data_are_told_from_the_model([Values("named.mat", "misnamed.mat")] string name)
    {
        var file = new FileInfo(Repository.Reference($"arrays/{name}"));
        ProblemDefinition loaded = new MatrixProblem { Options = { Data = file, Truth = file } }.Load(default);
        Assert.That(new[] { loaded.Data, loaded.Truth }, Is.EqualTo(new double[][] { [4, -5, 19], [1, 2, 3] }));
    }

    [Test]
    public void The_exact_data_of_shaw100_with_a_small_sigma_give_back_its_model()
    {
        using var scratch = new Scratch();
        string file = Repository.Shared("data/peip/shaw100.mat");
        JsonNode result = Chi2.Run("invert", file, "--sigma", "1e-6", "--set", $"Problem:Truth={file}", "--out", scratch.Folder, "--json")
            .Json;
        Assert.That((double)result["relativeError"], Is.LessThan(0.1));
    }

    [TestCase(null, "p (1 × 2), q (1 × 2).*not clear.*Problem:DataVariable")]
    [TestCase("z", "none is called 'z'")]
    [TestCase("m", "m (1 × 3), but .* has 2 rows")]
    [TestCase("W", "Problem:ValueColumn")]
    public void Doubt_about_the_data_is_refused_with_the_choices(string variable, string pattern) => Assert.That(
        () => new MatrixProblem { Options = { Data = Workspace, DataVariable = variable } }.Load(default),
        Throws.TypeOf<InputException>().With.Message.Matches(pattern.Replace("(", @"\(").Replace(")", @"\)")));

    [TestCase("value,sigma\n1,0.1\n2,0.2\n", 1)]
    [TestCase("1\n2\n", 0)]
    public void Replacing_a_column_of_errors_warns(string data, int warnings)
    {
        using var scratch = new Scratch();
        var problem =
            new MatrixProblem { Options = { Matrix = scratch.Write("G", "1 2\n3 4\n"), Data = scratch.Write("d", data), Sigma = 2 } };
        ProblemDefinition loaded = problem.LoadAsHost();
        Assert.That(loaded.Sigma, Is.All.EqualTo(2));
        Assert.That(loaded.Warnings, Has.Count.EqualTo(warnings).And.All.Contains("replaced by Problem:Sigma"));
    }

    [TestCase("peip/shaw100.mat", null, 100, 100)]
    [TestCase("peip/crosswell.mat", null, 256, 256)]
    [TestCase("peip/crosswell.mat", "peip/crosswell.mat", 256, 256)]
    [TestCase("matrix-market/illc1033_rhs1.mtx.gz", "matrix-market/illc1033.mtx.gz", 1033, 320)]
    public void Published_problems_invert_as_they_are(string data, string matrix, int rows, int columns)
    {
        using var scratch = new Scratch();
        string[] more = matrix is null ? [] : ["--matrix", Repository.Shared($"data/{matrix}")];
        JsonNode result = Chi2.Run(["invert", Repository.Shared($"data/{data}"), .. more, "--out", scratch.Folder, "--json"]).Json;
        Assert.That(((string)result["problem"], (int)result["data"], (int)result["cells"]), Is.EqualTo(("matrix", rows, columns)));
        Assert.That(
            ModelFile.Read(new FileInfo(scratch["model.npy"]), Mesh.Indexed(columns)),
            Is.EqualTo(Repository.Column(scratch["model.csv"], "value")));

        double[] observed = Repository.Column(scratch["predicted.csv"], "observed");
        double[] predicted = Repository.Column(scratch["predicted.csv"], "predicted");
        Assert.That(Math.Sqrt(observed.Zip(predicted, (a, b) => (a - b) * (a - b)).Sum() / observed.Sum(a => a * a)), Is.LessThan(0.05));
    }
}
