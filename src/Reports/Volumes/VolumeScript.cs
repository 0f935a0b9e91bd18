using System.Security.Cryptography;
using System.Text;

namespace Chi2Plugins.Reports;

/// <summary>The one script that a report may run. Policies name it by its hash, so that no text of a user's can pass for it.</summary>
internal static class VolumeScript
{
    private static readonly string Text = Read();

    public static string Policy { get; } = $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Text)))}'";

    public static Html Element()
    {
        var script = new Html();
        script.AppendLiteral($"<script>{Text}</script>\n");
        return script;
    }

    /// <summary>A browser hashes it with its line endings made plain.</summary>
    private static string Read()
    {
        using var reader = new StreamReader(typeof(VolumeScript).Assembly.GetManifestResourceStream("volume.js")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
