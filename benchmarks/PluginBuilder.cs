using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Chi2Plugins.Benchmarks;

/// <summary>Compiles a stranger's plugin, which sees the framework, Abstractions and the libraries that it names.</summary>
internal static class PluginBuilder
{
    private static readonly string Framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;

    /// <summary>The source of an estimator that always gives one α.</summary>
    public static string Estimator(string name, string alpha, string members = "") => $$"""
        [Chi2Plugins.Estimator("{{name}}", "A test.")]
        public sealed class Rule : Chi2Plugins.IEstimator
        {
            {{members}}
            public Chi2Plugins.Estimate Choose(Chi2Plugins.Spectrum spectrum) => new({{alpha}}, Chi2Plugins.EstimateStatus.Found);
        }
        """;

    public static string Build(string path, string source, params string[] references) =>
        Compile(path, source, [typeof(IEstimator).Assembly.Location, typeof(ExportAttribute).Assembly.Location, .. references]);

    public static string Compile(string path, string source, params string[] references)
    {
        string[] framework =
        [
            "System.Private.CoreLib.dll", "System.Runtime.dll", "System.Collections.dll", "System.Numerics.Vectors.dll", "System.Linq.dll",
            "System.Text.Json.dll",
        ];
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [CSharpSyntaxTree.ParseText(source)],
            framework.Select(name => Path.Combine(Framework, name)).Concat(references)
                .Select(file => MetadataReference.CreateFromFile(file)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        using var image = new MemoryStream();
        if (compilation.Emit(image) is { Success: false } failure)
        {
            throw new InvalidOperationException(string.Join('\n', failure.Diagnostics));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, image.ToArray());
        return path;
    }
}
