using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>
/// The first lines of a store, under named columns. If it is turned, the columns of the file are its rows, and the one
/// that is first is its header.
/// </summary>
internal sealed class Grid(Source source, CellStore store, int lines, int? first = null)
{
    public const int HeaderRow = -1;

    private (Column[] Columns, RowGroups Groups)? last;

    public Source Source => source;

    public CellStore Store => store;

    public bool IsTurned => first is not null;

    public int RowCount => (IsTurned ? store.Width : lines) - 1;

    public IEnumerable<int> Rows => Places.UpTo(RowCount);

    public Column[] Columns => field ??= Places.UpTo(IsTurned ? lines : store.Width).Map(at => new Column(this, at));

    public string[] Names => field ??= Columns.Map(column => column.Name);

    /// <summary>Holds some columns of a header and the rows under it.</summary>
    public static Grid Of(Source source, Row header, IEnumerable<Row> rows, int[] columns)
    {
        var store = new CellStore(rows.Prepend(header), columns);
        return new(source, store, store.Height);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code(int row, int column) => IsTurned ? store.Code(column, Field(row)) : store.Code(row + 1, column);

    /// <summary>The line of a row, unless the grid is turned.</summary>
    public int Line(int row) => store.Lines[IsTurned ? 0 : row + 1];

    /// <summary>
    /// All rows by their cells in some columns. The last answer is kept, since each group's reading asks.
    /// </summary>
    public RowGroups GroupsBy(Column[] columns)
    {
        last = last?.Columns.SequenceEqual(columns) == true ? last : (columns, RowGroups.Of(Rows, columns));
        return last.Value.Groups;
    }

    public Grid Turn(int header = 0) => new(source, store, lines, IsTurned ? null : header);

    /// <summary>The column of a name. Letter case and a leading # matter only where they tell two apart.</summary>
    public Column? Find(string? name)
    {
        name = name is null ? null : Accents.Compose(name);
        Column[] alike = name is null ? [] : Columns.Filter(column => ColumnNames.Match(column.Name, name));
        return alike is [Column only] ? only : Array.Find(Columns, column => column.Name == name);
    }

    public Column[] FindAll(IEnumerable<string> names) => [.. names.Select(Find).OfType<Column>()];

    public bool Has(string? name) => Find(name) is not null;

    /// <summary>The column that an option names, or a refusal with the nearest name.</summary>
    public Column Require(string name, Setting option) => Find(name) ?? throw Lacks(name, $"Check {option}.");

    public InputException Lacks(string name, Remedy remedy) =>
        BadOption.At(source.Place(store.Lines[0]), NoSuch(name, Names, IsTurned ? "row" : "column"), remedy);

    /// <summary>The columns that no option gives a role or ignores.</summary>
    public Column[] Unnamed(TableOptions options) =>
        [.. Columns.Except(FindAll([.. options.RoleNames, .. options.Ignore]))];

    /// <summary>A cell's place in the file as it was written. The row may be <see cref="HeaderRow"/>.</summary>
    public string Place(int row, int column)
    {
        (int line, int field) = IsTurned ? (column, Field(row)) : (row + 1, column);
        string header = store.CellOf(store.Code(0, field)).Text;
        return $"{source.Place(store.Lines[line])}, column {(header == "" ? $"{field + 1}" : Quote(header))}";
    }

    private int Field(int row) => row == HeaderRow ? first!.Value : row + (row < first ? 0 : 1);
}
