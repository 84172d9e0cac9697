using nietras.SeparatedValues;

namespace Fenrir.IO;

/// <summary>Splits text into rows of trimmed, unquoted cells.</summary>
internal static class DelimitedText
{
    /// <summary>More than a pipe gives at once, so that the reader never waits with lines in hand.</summary>
    private const int BufferLength = (1 << 16) + 1;

    /// <summary>The separator is judged by the whole lines within so many letters.</summary>
    private const int HeadLength = 1 << 20;

    public static StreamReader Decode(Stream bytes, TableOptions options) =>
        new(bytes, OptionCheck.EncodingOf(options), detectEncodingFromByteOrderMarks: true, BufferLength);

    public static SepReaderOptions Splitter(char separator) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    public static Page Read(Content content, TableOptions options)
    {
        using StreamReader start = content.Text(options);
        char[] letters = new char[Math.Min(content.Extent.Bytes, HeadLength)];
        string head = new(letters, 0, start.ReadBlock(letters));
        if (head.Contains('\0'))
        {
            Remedy remedy =
                $"{Signatures.WhatIsRead} For UTF-16 with no byte-order mark, give {Setting.Encoding:utf-16}.";
            throw BadFile.At(content.File, "It is neither text nor a format that is read.", remedy);
        }

        head = !start.EndOfStream && head.LastIndexOf('\n') is > 0 and int end ? head[..end] : head;
        char separator = Separators.Find(head, options);
        var source = new Source(content.File, "line", separator);
        TableLimits.CheckFile(source.Name, content.Extent.Lines, content.Extent.Cells(separator));
        IEnumerable<Row> rows = Split(source, () => content.Text(options), firstLine: 1);
        return content.Extent.LongLine is { } line
            ? throw TableLimits.LineTooLong(source.Place(line))
            : new(source, Separators.IsDeclared(head) ? rows.Skip(1) : rows, content.Extent.Lines);
    }

    /// <summary>The rows that are not blank.</summary>
    public static IEnumerable<Row> Split(Source source, Func<TextReader> open, int firstLine)
    {
        using TextReader text = open();
        int line = firstLine;
        using SepReader reader = Parse(() => Splitter(source.Separator!.Value).From(text));
        for (Func<bool> next = reader.MoveNext; Parse(next); )
        {
            Row row = RowOf(reader.Current, source, line);
            line += Math.Max(1, reader.Current.LineNumberToExcl - reader.Current.LineNumberFrom);
            if (row.Width() > 0)
            {
                yield return row;
            }
        }

        T Parse<T>(Func<T> step)
        {
            try
            {
                return step();
            }
            catch (NotSupportedException)
            {
                // The library's buffer overflows when an open quote swallows the lines after it.
                throw StrayQuote("is never closed", source.Place(line));
            }
        }
    }

    private static Row RowOf(SepReader.Row fields, Source source, int line)
    {
        if (fields.Span.ContainsAny(OptionCheck.Undecoded, '\0'))
        {
            const string Text = "The text is not UTF-8, or not in the encoding that was named.";
            Remedy remedy = $"Save it as UTF-8, or name its encoding, as in {Setting.Encoding:windows-1252}.";
            throw BadEncoding.At(source.Place(line), Text, remedy);
        }

        bool hasQuotes = fields.Span.Contains('"');
        bool isComment = fields.Span is ['#', ..];
        var cells = new Cell[fields.ColCount];
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            // Spaces that line columns up are one separator.
            ReadOnlySpan<char> field = fields[i].Span.Trim();
            cells[count] = Cell.Of(CsvText.Restore(hasQuotes ? Unquote(field, source, line, isComment) : field));
            count += field.IsEmpty && source.Separator == ' ' ? 0 : 1;
        }

        return new(line, count == cells.Length ? cells : cells[..count], isComment);
    }

    /// <summary>The library's own unquoting would pass over a stray quote that has run cells together.</summary>
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field, Source source, int line, bool isComment)
    {
        if (field is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\""))
        {
            return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"") : inside;
        }

        bool joinsCells = field.Contains(source.Separator!.Value) || (field is ['"', ..] && field.Count('"') % 2 == 1);
        return field.ContainsAny('\r', '\n') || (joinsCells && !isComment)
            ? throw StrayQuote($"in {Quote(field.ToString())} does not enclose its cell", source.Place(line))
            : field;
    }

    private static InputException StrayQuote(string fault, string place) =>
        BadLayout.At(place, $"The quote {fault}.", $"Put quotes around the whole cell, and double any inside it.");
}
