namespace Fenrir.Testing;

/// <summary>Finds the files that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    /// <summary>
    /// A file of the reference data that cannot be shipped. Skips the test where it is absent, unless FENRIR_SHARED
    /// names a folder that exists, which must then be complete.
    /// </summary>
    public static string Shared(string relativePath)
    {
        string? named = Environment.GetEnvironmentVariable("FENRIR_SHARED");
        string path = Path.GetFullPath(Path.Combine(named ?? Path.Combine(Root, "..", "shared"), relativePath));
        Assert.True(Path.Exists(path) || !Directory.Exists(named), $"The reference file {path} is absent.");
        Skip.IfNot(Path.Exists(path), $"The reference file {relativePath} is absent; set FENRIR_SHARED to its folder.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Fenrir.Native.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("Tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
