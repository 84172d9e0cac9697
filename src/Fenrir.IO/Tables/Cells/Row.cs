namespace Fenrir.IO;

/// <summary>The cells of one line of a file. It may start with a # outside quotes, as comments do.</summary>
internal sealed record Row(int Line, Cell[] Cells, bool StartsWithHash = false)
{
    public int Count => Cells.Length;

    /// <summary>A cell. Those past the end are empty.</summary>
    public Cell this[int column] => column < Cells.Length ? Cells[column] : default;

    public static Row Of(int line, IEnumerable<string> names) => new(line, names.Map(Cell.Of));

    public string Text(int column) => this[column].Text;

    public string[] Texts() => Cells.Map(cell => cell.Text);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width() =>
        Cells is [.., { IsEmpty: false }] ? Count : Array.FindLastIndex(Cells, cell => !cell.IsEmpty) + 1;

    public int Filled() => Cells.Count(cell => !cell.IsEmpty);

    /// <summary>The first column of a name, in any letter case, or -1.</summary>
    public int Find(string name) => Array.FindIndex(Cells, cell => ColumnNames.Match(cell.Words, name));

    public bool HasAll(params string[] names) => names.All(name => Find(name) >= 0);

    public bool StartsWith(params string[] names) =>
        Places.UpTo(names.Length).All(place => Find(names[place]) == place);

    /// <summary>A row of a name and some of these cells.</summary>
    public Row Pick(string name, int[] columns) => new(Line, [Cell.Of(name), .. columns.Map(column => this[column])]);
}
