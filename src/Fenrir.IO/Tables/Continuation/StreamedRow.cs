namespace Fenrir.IO;

/// <summary>What a stream gave: a row, an error, or only notes.</summary>
/// <param name="Line">The line's number, from 1; or <see cref="Together"/>.</param>
/// <param name="Row">The sample, if the line was understood.</param>
/// <param name="Error">Otherwise, a message that names the line.</param>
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
    public double DroppedShare
    {
        get
        {
            double dropped = Dropped.Sum(cell => (double)cell.Count);
            return dropped > 0 ? dropped / (dropped + Row!.Total) : 0;
        }
    }

    /// <summary>The line, as messages name it.</summary>
    public string Place => Line == Together ? Name : $"{Name}, line {Line}";
}
