namespace Fenrir.IO;

/// <summary>One of the different cells of a column of times, with the first row that has it.</summary>
internal sealed class Stamp(int row, Cell cell)
{
    public int Row => row;

    public Cell Cell => cell;

    public string Text => field ??= cell.Text;

    public Numeral Numeral { get; } = Numeral.Of(cell);

    public PeriodText? Period { get; } = cell.Time is null ? PeriodText.Parse(cell.Text) : null;

    /// <summary>What it was read as, once it has been.</summary>
    public TimePoint? Point { get; set; }

    public bool IsYearFirst => Text.Length > 4 && Text[..4].All(char.IsAsciiDigit);

    public Moment? Date(string order) => cell.Time ?? (Numeral.IsNumber ? null : DateText.Read(Text, order));

    public override string ToString() => Quote(Text);
}
