namespace Fenrir.IO;

/// <summary>The rows of a file, parted at its header.</summary>
/// <param name="Source">Where they came from.</param>
/// <param name="Above">Titles and comments.</param>
/// <param name="Lines">The header, then the rest.</param>
internal sealed record FileRows(GridSource Source, List<GridRow> Above, List<GridRow> Lines)
{
    /// <summary>The sample sheet, which may settle which of a sample's names is meant.</summary>
    public SampleSheet? Sheet { get; init; }

    public GridRow Header => Lines[0];

    /// <summary>The rows below the header, each of which must be as long as it.</summary>
    public IEnumerable<GridRow> FullRows() =>
        Lines
            .Skip(1)
            .Select(row =>
                row.Width() <= Header.Count && row.Count >= Header.Width() ? row : throw Ragged(row, Header.Count)
            );

    public InputException Ragged(GridRow row, int width) =>
        new(
            $"{Source.Place(row.Line)}: "
                + $"the row that starts {CellText.Quote(row[0])} has {Wording.Count(row.Count, "cell")}, "
                + $"but the header on {Source.Unit} {Header.Line} has {width}. "
                + "Give each row a cell for every column, quote text that holds the separator, "
                + "and remove anything that is not part of the table."
        );

    /// <summary>A cell that its producer fills with a whole number.</summary>
    public long Whole(GridRow row, int column) =>
        NumberText.TryRead(row[column], '.', out double value) && NumberReader.IsCount(value)
            ? (long)value
            : throw new InputException(
                $"{Source.Place(row.Line)}, column {CellText.Quote(Header[column])}: {CellText.Quote(row[column])} is "
                    + "not a whole number. Export the file again."
            );
}
