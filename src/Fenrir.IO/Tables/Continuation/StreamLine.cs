using System.Buffers;

namespace Fenrir.IO;

/// <summary>A line of a stream, or several that a quoted cell runs over.</summary>
internal sealed record StreamLine(int Number, string Text)
{
    /// <summary>Letters that need no trimming, unquoting or checking.</summary>
    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_.:/,;|\t"
    );

    /// <summary>Its cells, or null if it is blank.</summary>
    public Row? Split(Source source) =>
        Text.Length > TableLimits.LineLength ? throw TableLimits.LineTooLong(source.Place(Number))
        : !Text.AsSpan().ContainsAnyExcept(Plain) ? SplitPlain(source.Separator!.Value)
        : DelimitedText.Split(source, () => new StringReader(Text), Number).FirstOrDefault();

    /// <summary>The same, or null if it cannot be split so.</summary>
    public Row? TrySplit(Source source)
    {
        try
        {
            return Split(source);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The stream with the separator that this line alone suggests.</summary>
    public Source LikelySource(TableOptions options) => new(StreamedRow.Name, "line", Separators.Find(Text, options));

    /// <summary>To set up the reader of files for one line would take longer than to track its sample.</summary>
    private Row? SplitPlain(char separator)
    {
        var cells = new Cell[Text.AsSpan().Count(separator) + 1];
        int column = 0;
        foreach (Range field in Text.AsSpan().Split(separator))
        {
            cells[column++] = Cell.Of(Text.AsSpan(field).Trim());
        }

        var row = new Row(Number, cells);
        return row.Width() > 0 ? row : null;
    }
}
