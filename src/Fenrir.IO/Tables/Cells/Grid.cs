using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>Cells under named columns. It may show the file's columns as its rows.</summary>
internal sealed class Grid
{
    public const int HeaderRow = -1;

    private readonly CellStore store;
    private readonly int lines;

    /// <summary>The file's column that is shown first.</summary>
    private readonly int first;

    private Grid(Source source, CellStore store, int lines, bool isTurned, int first)
    {
        this.store = store;
        this.lines = lines;
        this.first = first;
        Source = source;
        IsTurned = isTurned;
        RowCount = (isTurned ? store.Width : lines) - 1;
    }

    public Source Source { get; }

    public bool IsTurned { get; }

    public int RowCount { get; }

    public string[] Columns =>
        field ??= [.. Places.UpTo(IsTurned ? lines : store.Width).Select(column => Text(HeaderRow, column))];

    public IEnumerable<int> AllRows => Places.UpTo(RowCount);

    public IEnumerable<int> AllColumns => Places.UpTo(Columns.Length);

    public IEnumerable<Numeral> Numerals => store.Numerals;

    public Cell this[int row, int column] => store.CellOf(Code(row, column));

    /// <summary>Holds some columns of a header and the rows under it.</summary>
    public static Grid Of(Source source, Row header, IEnumerable<Row> rows, int[] columns)
    {
        var store = new CellStore(rows.Prepend(header), columns);

        return new(source, store, store.Height, isTurned: false, first: 0);
    }

    /// <summary>Equal cells have equal codes, and a code that is not negative is the cell's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code(int row, int column) =>
        IsTurned ? store.Code(column, Field(row + 1)) : store.Code(row + 1, Field(column));

    public string Text(int row, int column) => this[row, column].Text;

    public Numeral Numeral(int row, int column) => store.NumeralOf(Code(row, column));

    public bool IsMissing(int row, int column) => store.IsMissing(Code(row, column));

    /// <summary>The line of a row, unless the grid is turned.</summary>
    public int Line(int row) => store.Line(IsTurned ? 0 : row + 1);

    public Grid Turn() => new(Source, store, lines, !IsTurned, first);

    public Grid WithFirst(int column) => new(Source, store, lines, IsTurned, column);

    public Grid WithoutLastLine() => new(Source, store, lines - 1, IsTurned, first);

    public IEnumerable<string> NamesOf(IEnumerable<int> columns) => columns.Select(column => Columns[column]);

    public bool Has(string name) => Find(name) >= 0;

    /// <summary>
    /// The column of a name, or -1. Letter case and a leading # matter only where they tell two apart.
    /// </summary>
    public int Find(string name)
    {
        name = Accents.Compose(name);
        return Array.IndexOf(Columns, name) is >= 0 and int exact ? exact
            : AllColumns.Where(column => ColumnNames.Match(Columns[column], name)).ToArray() is [int only] ? only
            : -1;
    }

    /// <summary>The column that an option names, or a refusal with the nearest name.</summary>
    public int Require(string name, Setting option) =>
        Find(name) is >= 0 and int column ? column : throw Unknown(name, OptionCheck.Check(option));

    public InputException Unknown(string name, Phrase remedy)
    {
        string[] known = [.. Columns.Where(other => other.Length > 0).Select(other => CellText.Shorten(other))];
        string text = Wording.Unknown(name, known, IsTurned ? "row" : "column");
        return TableCodes.BadOption.Refuse(text, remedy, Source.Place(store.Line(0)));
    }

    /// <summary>The columns that no option gives a role or ignores.</summary>
    public int[] Unnamed(TableOptions options) =>
        [.. AllColumns.Except(options.RoleNames.Concat(options.Ignore).Select(Find))];

    /// <summary>A cell's place in the file as it was written. The row may be <see cref="HeaderRow"/>.</summary>
    public string Place(int row, int column)
    {
        (int line, int field) = IsTurned ? (column, Field(row + 1)) : (row + 1, Field(column));
        string header = store.CellOf(store.Code(0, field)).Text;
        string name = header.Length == 0 ? $"{field + 1}" : CellText.Quote(header);
        return $"{Source.Place(store.Line(line))}, column {name}";
    }

    private int Field(int shown) =>
        shown > first ? shown
        : shown == 0 ? first
        : shown - 1;
}
