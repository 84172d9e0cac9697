namespace Fenrir.IO;

/// <summary>Where cells came from.</summary>
/// <param name="Name">The file, and the worksheet if there is one.</param>
/// <param name="Unit">What the file's rows are called in a message.</param>
/// <param name="Separator">The separator of delimited text; null where the format stores numbers as numbers.</param>
internal sealed record GridSource(string Name, string Unit, char? Separator)
{
    public string Place(int line) => $"{Name}, {Unit} {line}";
}
