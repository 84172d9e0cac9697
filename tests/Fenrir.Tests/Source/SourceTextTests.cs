using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Fenrir.Tests;

/// <summary>Rules of the source text that the formatter does not enforce.</summary>
public partial class SourceTextTests
{
    private const int MostColumns = 120;

    [Fact]
    public void The_core_names_no_flag()
    {
        Assert.Matches(Flag(), "Run longer, with --draws 1000.");
        SourceFiles.AssertNone(SourceFiles.Core.SelectMany(NamedFlags));

        // Comments count too, since they become the library's documentation. Code does not, for the sake of --i.
        static IEnumerable<string> NamedFlags(SyntaxTree file) =>
            from token in file.GetRoot().DescendantTokens()
            let flag = Flag().Match(token.ToFullString())
            where flag.Success
            select $"{SourceFiles.Place(token.GetLocation())} names {flag.Value}";
    }

    [Fact]
    public void No_line_is_too_long()
    {
        string[] folders = ["src", "kernels", "tests", "perf", "samples"];
        SourceFiles.AssertNone(
            from path in folders.SelectMany(SourceFiles.FilesIn)
            from line in File.ReadLines(path).Index()
            where line.Item.Length > MostColumns
            select $"{Path.GetRelativePath(Repository.Root, path)}:{line.Index + 1} has {line.Item.Length} columns"
        );
    }

    [GeneratedRegex("--[a-z][a-z-]+")]
    private static partial Regex Flag();
}
