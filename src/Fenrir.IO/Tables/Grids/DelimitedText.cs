using nietras.SeparatedValues;

namespace Fenrir.IO;

/// <summary>Splits UTF-8 text into rows of trimmed, unquoted cells. Blank rows are left out.</summary>
internal static class DelimitedText
{
    /// <summary>Excel's way to declare the separator, in a first line such as "sep=;".</summary>
    private static ReadOnlySpan<byte> Declaration => "sep="u8;

    public static (GridSource Source, List<GridRow> Rows) Read(string name, ArraySegment<byte> text)
    {
        char? declared = DeclaredSeparator(text);
        var source = new GridSource(name, "line", declared ?? SeparatorSniffer.Find(text));

        // A declaration's line end stays, so that lines keep their numbers.
        int start = declared is null ? 0 : Declaration.Length + 1;
        return (source, Split(source, text[start..], firstLine: 1));
    }

    public static List<GridRow> Split(GridSource source, ArraySegment<byte> text, int firstLine)
    {
        CheckSize(source, text);

        // Sep takes any quote to open a quotation. Where one is only an inch mark, the text is read again without them.
        return TrySplit(source, text, firstLine, quotes: true) ?? TrySplit(source, text, firstLine, quotes: false)!;
    }

    private static char? DeclaredSeparator(ReadOnlySpan<byte> text)
    {
        if (!text.StartsWith(Declaration) || text[Declaration.Length..] is not [byte separator, byte next, ..])
        {
            return null;
        }

        return ",;\t| "u8.Contains(separator) && "\r\n"u8.Contains(next) ? (char)separator : null;
    }

    private static void CheckSize(GridSource source, ReadOnlySpan<byte> text)
    {
        int lines = Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r'));
        TableLimits.CheckFile(source.Name, lines, lines + (long)text.Count((byte)source.Separator.GetValueOrDefault()));
        for (int line = 1; text.Length > TableLimits.LineLength; line++)
        {
            int end = text[..(TableLimits.LineLength + 1)].IndexOfAny((byte)'\r', (byte)'\n');
            if (end < 0)
            {
                throw TableLimits.LineTooLong(source.Place(line));
            }

            int endLength = text[end..].StartsWith("\r\n"u8) ? 2 : 1;
            text = text[(end + endLength)..];
        }
    }

    /// <summary>Null if a stray quote has run cells together.</summary>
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
            var bytes = new MemoryStream(text.Array!, text.Offset, text.Count);
            var letters = new StreamReader(bytes, System.Text.Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
            using SepReader reader = options.From(letters);
            while (reader.MoveNext())
            {
                SepReader.Row fields = reader.Current;
                if (!TryAddCells(builder, fields, source, line))
                {
                    return null;
                }

                GridRow row = builder.Finish(line, fields.Span.StartsWith('#'));
                if (!row.IsBlank)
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

    private static bool TryAddCells(GridRowBuilder builder, SepReader.Row fields, GridSource source, int line)
    {
        char separator = source.Separator.GetValueOrDefault();
        for (int i = 0; i < fields.ColCount; i++)
        {
            ReadOnlySpan<char> field = fields[i].Span.Trim();
            if (field.Contains('"') && !TryUnquote(ref field, separator))
            {
                bool unclosed = field[0] == '"' && (field.Count('"') % 2 == 1 || field.ContainsAny('\r', '\n'));
                if (unclosed && !fields.Span.StartsWith('#'))
                {
                    throw new InputException(
                        $"{source.Place(line)}: the quote that opens {CellText.Quote(field)} is not closed at "
                            + "the end of its cell. Close it, and double any quote inside."
                    );
                }

                if (field.ContainsAny(separator, '\r', '\n'))
                {
                    return false;
                }
            }

            // Spaces that line columns up are one separator.
            if (separator != ' ' || !fields[i].Span.IsEmpty)
            {
                builder.Add(CsvText.Restore(field));
            }
        }

        return true;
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
