namespace Fenrir.IO;

/// <summary>A line of a stream, or several that a quoted cell runs over.</summary>
internal sealed record StreamLine(int Number, string Text)
{
    /// <summary>Its cells, or null if it is blank.</summary>
    public Row? Split(Source source) =>
        Text.Length > TableLimits.LineLength
            ? throw TableLimits.LineTooLong(source.Place(Number))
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
}
