namespace Fenrir.IO;

/// <summary>Some columns of a table of draws, and the name that they are written under.</summary>
internal sealed record DrawColumns(string Name, Draws Draws, Range Columns)
{
    public DrawColumns(string name, Draws draws)
        : this(name, draws, Range.All) { }
}
