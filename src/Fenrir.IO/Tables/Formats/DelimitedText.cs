using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Fenrir.IO;

/// <summary>Splits text into rows of trimmed, unquoted cells.</summary>
internal static class DelimitedText
{
    /// <summary>More than a pipe gives at once, so that the reader never waits with lines in hand.</summary>
    private const int BufferLength = (1 << 16) + 1;

    /// <summary>The separator is judged by the lines within so many letters.</summary>
    private const int HeadLength = 1 << 20;

    public static StreamReader Decode(Stream bytes, TableOptions options) =>
        new(bytes, OptionCheck.EncodingOf(options), detectEncodingFromByteOrderMarks: true, BufferLength);

    public static Page Read(Content content, TableOptions options)
    {
        using StreamReader start = content.Text(options);
        char[] letters = new char[Math.Min(content.Extent.Bytes, HeadLength)];
        string head = new(letters, 0, start.ReadBlock(letters));
        char separator = Separators.Given(options) ?? Separators.Find(head, isWhole: start.EndOfStream);
        var source = new Source(content.File, "line", separator);
        if (head.Contains('\0', StringComparison.Ordinal))
        {
            throw TableCodes.BadFile.Refuse(
                "It is neither text nor a format that is read.",
                words =>
                    $"{Signatures.WhatIsRead} For UTF-16 with no byte-order mark, "
                    + $"give {words(Setting.Encoding, "utf-16")}.",
                content.File
            );
        }

        (_, _, long lines, long[] separators, long longLine) = content.Extent;
        TableLimits.CheckFile(
            source.Name,
            lines,
            lines + separators[OptionCheck.Separators.IndexOf(separator, StringComparison.Ordinal)]
        );
        return longLine > 0
            ? throw TableLimits.LineTooLong(source.Place((int)longLine))
            : new(
                source,
                Split(source, () => content.Text(options), firstLine: 1).Skip(Separators.IsDeclared(head) ? 1 : 0)
            )
            {
                Height = lines,
            };
    }

    /// <summary>The rows that are not blank.</summary>
    public static IEnumerable<Row> Split(Source source, Func<TextReader> open, int firstLine)
    {
        var options = new SepReaderOptions(new Sep(source.Separator!.Value))
        {
            HasHeader = false,
            DisableColCountCheck = true,
        };
        using TextReader text = open();
        int line = firstLine;
        using SepReader reader = Parse(() => options.From(text));
        Func<bool> next = reader.MoveNext;
        while (Parse(next))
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Row RowOf(SepReader.Row fields, Source source, int line)
    {
        if (fields.Span.ContainsAny(OptionCheck.Undecoded, '\0'))
        {
            throw TableCodes.BadEncoding.Refuse(
                "The text is not UTF-8, or not in the encoding that was named.",
                words => $"Save it as UTF-8, or name its encoding, as in {words(Setting.Encoding, "windows-1252")}.",
                source.Place(line)
            );
        }

        bool hasQuotes = fields.Span.Contains('"');
        bool isComment = fields.Span.StartsWith('#');
        var cells = new Cell[fields.ColCount];
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            ReadOnlySpan<char> field = fields[i].Span.Trim();

            // Spaces that line columns up are one separator.
            if (!field.IsEmpty || source.Separator != ' ')
            {
                cells[count++] = Cell.Of(CsvText.Restore(hasQuotes ? Unquote(field, source, line, isComment) : field));
            }
        }

        return new(line, count == cells.Length ? cells : cells[..count], isComment);
    }

    /// <summary>
    /// The library's own unquoting would pass over a stray quote that has run cells or lines together.
    /// </summary>
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field, Source source, int line, bool isComment)
    {
        if (field is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\""))
        {
            return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inside;
        }

        bool joinsCells = field.Contains(source.Separator!.Value) || (field is ['"', ..] && field.Count('"') % 2 == 1);
        return field.ContainsAny('\r', '\n') || (joinsCells && !isComment)
            ? throw StrayQuote($"in {CellText.Quote(field.ToString())} does not enclose its cell", source.Place(line))
            : field;
    }

    private static InputException StrayQuote(string fault, string place) =>
        TableCodes.BadLayout.Refuse(
            $"The quote {fault}.",
            "Put quotes around the whole cell, and double any inside it.",
            place
        );
}
