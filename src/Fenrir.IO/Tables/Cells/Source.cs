namespace Fenrir.IO;

/// <summary>Where cells came from.</summary>
/// <param name="File">The file's name. Messages are stored with a fit, so they never show its folder.</param>
/// <param name="Unit">What the file's rows are called in a message.</param>
/// <param name="Separator">The separator, if the file is delimited text.</param>
internal sealed record Source(string File, string Unit, char? Separator = null)
{
    public string? Worksheet { get; init; }

    /// <summary>Whether the program that wrote it numbers weeks as the US does.</summary>
    public bool HasEpiWeeks { get; init; }

    public string Name => Worksheet is null ? File : $"{File}, sheet '{Worksheet}'";

    /// <summary>Line 0 is a header that is no row of its file.</summary>
    public string Place(int line) => line == 0 ? Name : $"{Name}, {Unit} {line}";
}
