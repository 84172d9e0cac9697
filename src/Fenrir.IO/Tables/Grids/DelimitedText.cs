using nietras.SeparatedValues;

namespace Fenrir.IO;

/// <summary>Splits UTF-8 text into rows of trimmed, unquoted cells. Blank rows are left out.</summary>
internal static class DelimitedText
{
    public static (GridSource Source, List<GridRow> Rows) Read(string name, ArraySegment<byte> text)
    {
        // Excel's way to declare the separator. The line end stays, so that lines keep their numbers.
        bool declared =
            text.AsSpan()
            is [
                (byte)'s',
                (byte)'e',
                (byte)'p',
                (byte)'=',
                (byte)','
                or (byte)';'
                or (byte)'\t'
                or (byte)'|'
                or (byte)' ',
                (byte)'\r'
                or (byte)'\n',
                ..,
            ];
        var source = new GridSource(name, "line", declared ? (char)text[4] : SeparatorSniffer.Find(text));
        return (source, Split(source, declared ? text[5..] : text, firstLine: 1));
    }

    public static List<GridRow> Split(GridSource source, ArraySegment<byte> text, int firstLine)
    {
        CheckSize(source, text);

        // Sep takes any quote to open a quotation. Where one is only an inch mark, the text is read again without them.
        return TrySplit(source, text, firstLine, quotes: true) ?? TrySplit(source, text, firstLine, quotes: false)!;
    }

    private static void CheckSize(GridSource source, ReadOnlySpan<byte> text)
    {
        int lines = Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r'));
        TableLimits.CheckFile(source.Name, lines, lines + (long)text.Count((byte)source.Separator.GetValueOrDefault()));
        for (int line = 1; text.Length > TableLimits.LineLength; line++)
        {
            int end = text[..(TableLimits.LineLength + 1)].IndexOfAny((byte)'\r', (byte)'\n');
            text =
                end >= 0
                    ? text[(end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1))..]
                    : throw TableLimits.LineTooLong(source.Place(line));
        }
    }

    private static List<GridRow>? TrySplit(GridSource source, ArraySegment<byte> text, int firstLine, bool quotes)
    {
        char separator = source.Separator.GetValueOrDefault();
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !quotes,
        };
        var builder = new GridRowBuilder();
        List<GridRow> rows = [];
        int line = firstLine;
        try
        {
            using SepReader reader = options.From(
                new StreamReader(
                    new MemoryStream(text.Array!, text.Offset, text.Count),
                    System.Text.Encoding.UTF8,
                    detectEncodingFromByteOrderMarks: false
                )
            );
            while (reader.MoveNext())
            {
                SepReader.Row fields = reader.Current;
                bool hash = fields.Span.StartsWith('#');
                for (int i = 0; i < fields.ColCount; i++)
                {
                    ReadOnlySpan<char> field = fields[i].Span.Trim();
                    if (field.Contains('"') && !TryUnquote(ref field, separator))
                    {
                        if (field[0] == '"' && !hash && (field.Count('"') % 2 == 1 || field.ContainsAny('\r', '\n')))
                        {
                            throw new InputException(
                                $"{source.Place(line)}: the quote that opens {CellText.Quote(field)} is not closed at the end of its cell. Close it, and double any quote inside."
                            );
                        }

                        if (field.ContainsAny(separator, '\r', '\n'))
                        {
                            return null;
                        }
                    }

                    // Spaces that line columns up are one separator.
                    if (separator != ' ' || !fields[i].Span.IsEmpty)
                    {
                        builder.Add(CsvText.Restore(field));
                    }
                }

                if (builder.Finish(line, hash) is { IsBlank: false } row)
                {
                    rows.Add(row);
                }

                line += Math.Max(1, fields.LineNumberToExcl - fields.LineNumberFrom);
            }
        }
        catch (NotSupportedException)
        {
            // Sep's buffer overflows when an open quote swallows the lines after it.
            return quotes ? null : throw TableLimits.LineTooLong(source.Place(line));
        }

        return rows;
    }

    private static bool TryUnquote(ref ReadOnlySpan<char> field, char separator)
    {
        if (field is not ['"', .. var inside, '"'])
        {
            return false;
        }

        if (inside.Contains('"'))
        {
            // R's write.table escapes a quote with a backslash.
            string escape = separator != ',' && inside.Count("\\\"") == inside.Count('"') ? "\\\"" : "\"\"";
            if (inside.Count(escape) * escape.AsSpan().Count('"') != inside.Count('"'))
            {
                return false;
            }

            inside = inside.ToString().Replace(escape, "\"", StringComparison.Ordinal);
        }

        field = inside;
        return true;
    }
}
