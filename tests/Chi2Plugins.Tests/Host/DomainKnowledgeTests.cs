using System.Text.Json.Nodes;
using Chi2Plugins.Formats;
using Chi2Plugins.Geophysics;

namespace Chi2Plugins.Tests;

/// <summary>Strangers' problems over a volume, with the checks and the files that they get.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Inversions]
internal sealed class DomainKnowledgeTests : IDisposable
{
    private static readonly string[] Usual =
        ["config.json", "model.csv", "model.npy", "predicted.csv", "alpha.csv", "report.html", "result.json"];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_problem_that_brings_none_gets_the_checks_and_files_of_a_survey()
    {
        JsonNode result = InvertCube("""Warnings = ["Mine."]""");

        Assert.That(FindingTests.Codes(result), Is.SupersetOf(new[] { "problem-warning", "density-unit", "contrast-too-large" }));
        Assert.That(Extras(), Is.EquivalentTo(
            new[] { ".chi2-extras", "bodies.obj", "mesh.msh", "model.den", "model.nc", "model.vtr", "predicted.obs", "slices.tif" }));
        Assert.That(File.ReadAllText(scratch["out/predicted.obs"]), Does.StartWith("2\n0 0 1 "));
    }

    [Test]
    public void A_problem_that_brings_its_own_gets_only_those()
    {
        JsonNode result = InvertCube("DomainKnowledge = new Knowledge()", """
            sealed class Knowledge : IDomainKnowledge
            {
                public void CheckPrior(ProblemDefinition problem, ModelPrior prior) => Finding.Raise("prior", $"Up to {prior.Upper[0]}.");
                public void CheckSolution(ProblemDefinition problem, ModelPrior prior, ModelFit fit) =>
                    Finding.Raise("fit", $"Cells: {fit.Model.Length}.");
                public void WriteModel(string folder, ProblemDefinition problem, double[] model) =>
                    System.IO.File.WriteAllText(folder + "/mine.txt", "Mine.");
            }
            """);

        Assert.That(result["warnings"].AsArray().Select(warning => (string)warning), Is.SupersetOf(new[] { "Up to 300.", "Cells: 2." }));
        Assert.That(FindingTests.Codes(result), Has.None.AnyOf("density-unit", "contrast-too-large"));
        Assert.That(Extras(), Is.EquivalentTo(new[] { ".chi2-extras", "bodies.obj", "mine.txt", "model.vtr" }));
    }

    [Test]
    public void A_reused_folder_loses_the_earlier_extra_files_but_none_of_the_users()
    {
        InvertCube("");
        File.AppendAllText(scratch["out/mesh.msh"], "! edited\n");
        scratch.Write("out/model.sus", "mine");

        // The earlier model file is this run's input: two values, here taken as the reference of two unknowns.
        _ = Chi2.Run(
            "invert", scratch.Write("d", "1\n2\n").FullName, "--matrix", scratch.Write("G", "1 0\n0 1\n").FullName, "--sigma", "0.1",
            "--set", $"Model:ReferenceFile={scratch["out/model.den"]}", "--out", scratch["out"], "--json").Json;

        Assert.That(Extras(), Is.EquivalentTo(new[] { "mesh.msh", "model.den", "model.sus" }));
    }

    [Test]
    public void A_strangers_kernel_runs_on_the_hosts_library()
    {
        // The triple difference of xyz is a cell's volume.
        string library = typeof(PrismKernel).Assembly.Location;
        string plugin = PluginBuilder.Build(scratch["plugins/Bulk.dll"], """
            using System.Numerics;
            using Chi2Plugins;
            using Chi2Plugins.Geophysics;
            public sealed class BulkOptions : VolumeOptions;
            [Problem("bulk", "A test.")]
            public sealed class Bulk : IProblem, IConfigurable<BulkOptions>
            {
                public BulkOptions Options { get; } = new();
                public ProblemDefinition Load(System.Threading.CancellationToken cancellation) =>
                    VolumeProblem.Load(Options, Options.ReadSurvey(Chi2Plugins.Formats.Anomaly.Gravity), new Kernel(), cancellation);
            }
            sealed class Kernel : PrismKernel
            {
                public override Quantity DataQuantity => new("Mass", "t");
                public override Quantity ModelQuantity => new("Density", "g/cc");
                public override int Decay => 1;
                protected override Vector<double> Corner(Vector<double> x, Vector<double> y, Vector<double> z, int station) => x * y * z;
            }
            """, library, typeof(Survey).Assembly.Location);
        scratch.Write($"plugins/{Path.GetFileName(library)}", "A copy beside the plugin is never loaded.");

        JsonNode result = Chi2.Run(
            "forward", scratch.Write("m.csv", "x,y,z,value,dx,dy,dz\n0,0,-5,2,30,20,10\n").FullName, "--problem", "bulk", "--stations",
            scratch.Write("s.csv", "x,y,z\n1,2,3\n-9,8,1\n").FullName, "--plugins", plugin, "--out", scratch["out"], "--json").Json;

        Assert.That(result["predicted"].AsArray().Select(datum => (double)datum), Is.EqualTo(new[] { 12_000.0, 12_000 }).Within(1e-9));
        Assert.That((string)result["dataUnit"], Is.EqualTo("t"));
    }

    private IEnumerable<string> Extras() => Directory.GetFiles(scratch["out"]).Select(Path.GetFileName).Except(Usual);

    /// <summary>Inverts two cells of about 10 g/cc, with further members of their definition.</summary>
    private JsonNode InvertCube(string members, string types = "")
    {
        string plugin = PluginBuilder.Build(scratch["plugins/Cube.dll"], $$"""
            using Chi2Plugins;
            [Problem("cube", "A test.")]
            public sealed class Cube : IProblem
            {
                public ProblemDefinition Load(System.Threading.CancellationToken cancellation) => new()
                {
                    Operator = MatrixOperator.Create(2, 2, (i, j) => i == j ? 1 : 0.5),
                    Mesh = new([Axis.Uniform(new("x"), 0, 2, 2), Axis.Uniform(new("y"), 0, 1, 1), Axis.Uniform(new("z"), 0, -1, 1)]),
                    Data = [15, 15], Sigma = [0.1, 0.1], Stations = [[0, 2], [0, 1], [1, 1]],
                    ModelQuantity = new("Density contrast", "g/cc"), ExpectsCompactBodies = true, {{members}}
                };
            }
            {{types}}
            """);
        return Chi2.Run("invert", "--problem", "cube", "--plugins", plugin, "--bounds", "0", "300", "--out", scratch["out"], "--json").Json;
    }
}
