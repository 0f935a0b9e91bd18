using System.Security.Cryptography;

namespace Chi2Plugins.Service;

/// <summary>The key that API requests must carry: the configured one, or else one that the service makes once and keeps.</summary>
internal sealed class ServiceKey
{
    private const int FewestCharacters = 16, MadeCharacters = 48;

    public ServiceKey(Chi2ServiceOptions options, DataFolder folder, Database database)
    {
        if (!string.IsNullOrEmpty(options.ApiKey))
        {
            Value = options.ApiKey;
        }
        else if (!options.NoKey && Gate.Addresses(options).Length > 0)
        {
            // A cluster's workers may share a folder, and must not each make a key in it.
            using Session turn = database.Exclusive();
            KeptIn = folder.KeyFile;
            Value = ReadOrMake(KeptIn);
        }
    }

    /// <summary>Null if requests need none.</summary>
    public string? Value { get; }

    /// <summary>The file that holds a key of the service's own making; null for any other key.</summary>
    public string? KeptIn { get; }

    /// <summary>Why a text cannot serve as a key; null if it can.</summary>
    public static string? FaultIn(string key)
    {
        if (key.Length < FewestCharacters)
        {
            return $"is too easy to guess. Give at least {FewestCharacters} random characters";
        }

        bool isVisibleAscii = key.All(letter => letter is > ' ' and <= '~');
        return isVisibleAscii ? null : "has to travel in a header. Give ASCII letters, digits and signs, with no spaces";
    }

    /// <summary>Opens the page with a key. A browser sends a fragment neither in a request nor as the referrer.</summary>
    public static string Link(string address, string key) => $"{address}/#key={Uri.EscapeDataString(key)}";

    private static string ReadOrMake(string path)
    {
        try
        {
            using FileStream file = Permissions.OpenForOwner(path);
            using var reader = new StreamReader(file, leaveOpen: true);
            string key = reader.ReadToEnd().Trim();
            if (key.Length == 0)
            {
                return Make(file);
            }

            if (FaultIn(key) is string fault)
            {
                throw new InputException($"{path}: this key {fault}, or delete the file to have a new key made.");
            }

            return key;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: the key cannot be kept there. {error.Message} Delete the file, or give a key in CHI2_Service__ApiKey.", error);
        }
    }

    private static string Make(FileStream file)
    {
        string key = RandomNumberGenerator.GetHexString(MadeCharacters, lowercase: true);
        file.SetLength(0);
        file.Write(System.Text.Encoding.ASCII.GetBytes(key + "\n"));
        file.Flush(flushToDisk: true);
        return key;
    }
}
