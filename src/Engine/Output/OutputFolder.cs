using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Chi2Plugins.Engine;

/// <summary>Writes a set of files so that a failure leaves the folder as it was.</summary>
internal static class OutputFolder
{
    /// <summary>Fails now, and not after the work, if a folder cannot take results. It leaves nothing behind.</summary>
    public static void CheckWritable(string folder)
    {
        string existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)
                ?? throw new InputException($"{folder}: there is no such drive. Choose another folder.");
        }

        Stage(existing, _ => { });
    }

    /// <param name="folder">The folder, which is created if need be. Other files in it are left alone.</param>
    /// <param name="settings">The settings used, whose input files must not be overwritten.</param>
    /// <param name="write">Writes the files into the staging folder that it is given.</param>
    public static void Write(string folder, IEnumerable<KeyValuePair<string, object?>> settings, Action<string> write) =>
        Stage(folder, staging =>
        {
            write(staging);
            Overwriting.CheckStaged(staging, settings);
            foreach (string file in Directory.GetFiles(staging))
            {
                File.Move(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
            }
        });

    /// <summary>Lends out a new hidden folder within a folder of results, and then deletes it.</summary>
    public static void Stage(string folder, Action<string> use)
    {
        string staging = Path.Combine(folder, ".chi2-" + Path.GetRandomFileName());
        try
        {
            use(Directory.CreateDirectory(staging).FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{folder}: the results cannot be written there. {error.Message} Free some space, or choose another folder.", error);
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    /// <summary>Indented JSON with Greek letters left readable.</summary>
    public static string ToText(this JsonNode json)
    {
        using var buffer = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            json.WriteTo(writer);
        }

        return System.Text.Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }
}
