namespace Chi2Plugins.Formats;

/// <summary>A reader plugin, whose every failure becomes an <see cref="InputException"/> that names it and the file.</summary>
/// <param name="title">Such as "reader 'mine'".</param>
/// <param name="reader">The plugin.</param>
internal sealed class PluginReader(string title, IReader reader)
{
    public string Title => title;

    public bool Recognizes(FileInfo file, byte[] head) => Call(file, () => reader.Recognizes(file, head));

    /// <summary>Those that exist.</summary>
    public FileInfo[] SideFiles(FileInfo file) => Call(file, () => reader.SideFiles(file).Where(side => side.Exists).ToArray());

    public FileContents Read(FileInfo file)
    {
        Limits.Check(file);
        FileContents contents = Call(file, () => reader.Read(file));
        if (ContentsRules.FaultIn(contents) is string fault)
        {
            throw new InputException($"The {title} found {fault} in {file}. Check the file, or report this to the reader's author.");
        }

        return contents;
    }

    private T Call<T>(FileInfo file, Func<T> call)
    {
        // A reader that builds on Table.Read must get the built-in formats there, and not itself again.
        using var builtInOnly = new ReaderScope();
        try
        {
            return call();
        }
        catch (InputException error)
        {
            throw new InputException($"The {title} refused {file.Name}. {error.Message}", error);
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            throw new InputException(
                $"The {title} failed on {file}, with {error.GetType().Name}: {error.Message} "
                + "Check the file, or report this to the reader's author.",
                error);
        }
    }
}
