namespace Fenrir.Testing;

/// <summary>Finds the files that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    /// <summary>A file of the reference data that cannot be shipped. Skips the test where it is absent.</summary>
    public static string Shared(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("FENRIR_SHARED") ?? Path.Combine(Root, "..", "shared");
        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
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
