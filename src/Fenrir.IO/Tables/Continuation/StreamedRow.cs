namespace Fenrir.IO;

/// <summary>What a line of a stream gave: a row, an error that names the line, or only notes.</summary>
internal sealed record StreamedRow(int Line, CountRow? Row, Message? Error)
{
    /// <summary>In place of a line, for what was read as one table.</summary>
    public const int Together = 0;

    /// <summary>What messages call the stream.</summary>
    public const string Name = "input";

    /// <summary>What the user should know and has not yet been told, such as columns that were set aside.</summary>
    public IReadOnlyList<Message> Notes { get; init; } = [];

    /// <summary>The counts in columns that the fit has no category for.</summary>
    public IReadOnlyList<(string Column, long Count)> Dropped { get; init; } = [];

    /// <summary>Their share of all the line's counts.</summary>
    public double DroppedShare =>
        Dropped.Sum(cell => (double)cell.Count) is > 0 and var sum ? sum / (sum + Row!.Total) : 0;

    /// <summary>The line, as messages name it.</summary>
    public string Place => Line == Together ? Name : $"{Name}, line {Line}";
}
