using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Fenrir.Tests;

/// <summary>Reads the repository's own source, and reports faults in it.</summary>
internal static class SourceFiles
{
    public static SyntaxTree[] Core { get; } = ParseCore();

    /// <summary>Unlike Assert.Empty, it shows every fault in full.</summary>
    public static void AssertNone(IEnumerable<string> faults)
    {
        string all = string.Join('\n', faults);
        Assert.True(all.Length == 0, all);
    }

    public static string[] FilesIn(string folder) =>
        Directory.GetFiles(Repository.File(folder), "*.cs", SearchOption.AllDirectories);

    public static string Place(Location location) =>
        $"{location.SourceTree.FilePath}:{location.GetLineSpan().StartLinePosition.Line + 1}";

    private static SyntaxTree[] ParseCore()
    {
        return Array.ConvertAll(FilesIn("src/Fenrir"), Parse);

        static SyntaxTree Parse(string path)
        {
            string name = Path.GetRelativePath(Repository.File("src/Fenrir"), path).Replace('\\', '/');
            return CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: name);
        }
    }
}
