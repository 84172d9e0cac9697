namespace Fenrir.IO;

/// <summary>A column of a grid. In a message it is its quoted name.</summary>
internal sealed class Column(Grid grid, int index)
{
    public int Index => index;

    public string Name => field ??= Text(Grid.HeaderRow);

    /// <summary>The first row of each different cell.</summary>
    public int[] Distinct => field ??= DistinctIn(grid.Rows);

    /// <summary>Whether it tells all rows apart.</summary>
    public bool IsKey => Distinct.Length == grid.RowCount;

    public Cell this[int row] => grid.Store.CellOf(Code(row));

    /// <summary>Equal cells have equal codes, and a code that is not negative is the cell's number.</summary>
    public int Code(int row) => grid.Code(row, index);

    public string Text(int row) => this[row].Text;

    public Numeral Numeral(int row) => grid.Store.NumeralOf(Code(row));

    public bool IsMissing(int row) => grid.Store.IsMissing(Code(row));

    public string Place(int row) => grid.Place(row, index);

    public int[] DistinctIn(IEnumerable<int> rows) => [.. RowGroups.Of(rows, this).FirstRows];

    public override string ToString() => Quote(Name);
}
