using System.Runtime.Versioning;

namespace Fenrir.IO;

/// <summary>Keeps new files as private as earlier ones. On Windows, files take the rights of their folder.</summary>
internal static class Permissions
{
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private const UnixFileMode Others = UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;
    private const int BitsInClass = 3;

    /// <summary>Whether a path leads to a file, which a dangling link does not.</summary>
    public static bool LeadsToFile(string path) =>
        new FileInfo(Libc.RealPath(path)) is { Exists: true, LinkTarget: null };

    /// <summary>Makes a file that, if asked, nobody but its owner can open at any moment.</summary>
    public static FileStream CreateFile(string path, bool isPrivate)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            BufferSize = 1 << 16,
        };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new FileStream(path, options);
    }

    public static void CreatePrivateFolder(string path) =>
        _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, Owner);

    /// <summary>Gives a file the mode and the group of the one that it is to replace, if there is one.</summary>
    public static void Inherit(string file, string replaced)
    {
        if (OperatingSystem.IsWindows() || !LeadsToFile(replaced))
        {
            return;
        }

        if (Libc.GroupOf(replaced) is { } group)
        {
            Libc.TrySetGroup(file, group);
        }

        SetMode(file, WidestMode(file, replaced));
    }

    /// <summary>Closes a file to everyone, but its owner, who cannot open one of some other files.</summary>
    public static void Limit(string file, IEnumerable<string> others)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        foreach (string other in others.Where(LeadsToFile))
        {
            SetMode(file, File.GetUnixFileMode(file) & (Owner | WidestMode(file, other)));
        }
    }

    /// <summary>The other file's mode, less what that grants only to a group that this file does not have.</summary>
    [UnsupportedOSPlatform("windows")]
    private static UnixFileMode WidestMode(string file, string other)
    {
        UnixFileMode mode = File.GetUnixFileMode(other);
        UnixFileMode ofGroup = Libc.GroupOf(file) == Libc.GroupOf(other) ? Others : mode & Others;
        return mode & (Owner | (UnixFileMode)((int)ofGroup << BitsInClass) | Others);
    }

    /// <summary>Some mounts give all files one mode, and refuse even a change to that mode.</summary>
    [UnsupportedOSPlatform("windows")]
    private static void SetMode(string file, UnixFileMode mode)
    {
        if (File.GetUnixFileMode(file) != mode)
        {
            File.SetUnixFileMode(file, mode);
        }
    }
}
