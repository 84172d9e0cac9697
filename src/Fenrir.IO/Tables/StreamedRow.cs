namespace Fenrir.IO;

/// <summary>What one line of a <see cref="RowStream"/> gave: a row or an error, never both.</summary>
/// <param name="Line">The line's number, from 1.</param>
/// <param name="Row">The sample, if the line was understood.</param>
/// <param name="Error">Otherwise, a message that names the line.</param>
/// <param name="Notes">What the user should know and has not yet been told, such as columns that were set aside.</param>
internal sealed record StreamedRow(int Line, CountRow? Row, string? Error, IReadOnlyList<string> Notes);
