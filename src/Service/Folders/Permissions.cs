using static System.IO.UnixFileMode;

namespace Chi2Plugins.Service;

/// <summary>Keeps the machine's other users out of files and folders. On Windows these inherit their parent's access list.</summary>
internal static class Permissions
{
    /// <summary>The modes 700, 2750 and 2770. What is made in a shared folder takes that folder's group.</summary>
    public const UnixFileMode Private = UserRead | UserWrite | UserExecute,
        GroupReads = Private | SetGroup | GroupRead | GroupExecute,
        GroupWrites = GroupReads | GroupWrite;

    private const UnixFileMode OfOthers = GroupRead | GroupWrite | GroupExecute | OtherRead | OtherWrite | OtherExecute;

    /// <summary>Creates a folder with a mode. One that is there stays as it is.</summary>
    public static DirectoryInfo Create(string folder, UnixFileMode mode)
    {
        if (OperatingSystem.IsWindows() || Directory.Exists(folder))
        {
            return Directory.CreateDirectory(folder);
        }

        // The umask may take more away than the mode does.
        DirectoryInfo created = Directory.CreateDirectory(folder, mode);
        TrySet(folder, mode);
        return created;
    }

    /// <summary>Gives a folder a mode if it can, and says whether other users now have no more than that mode allows.</summary>
    public static bool TrySet(string folder, UnixFileMode mode)
    {
        if (OperatingSystem.IsWindows())
        {
            return true;
        }

        try
        {
            File.SetUnixFileMode(folder, mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is another user's, or its file system has no modes.
        }

        return (File.GetUnixFileMode(folder) & OfOthers & ~mode) == None;
    }

    /// <summary>Opens or creates a file, which only its owner can read from then on.</summary>
    public static FileStream OpenForOwner(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UserRead | UserWrite;
            if (File.Exists(path))
            {
                File.SetUnixFileMode(path, UserRead | UserWrite);
            }
        }

        return new FileStream(path, options);
    }
}
