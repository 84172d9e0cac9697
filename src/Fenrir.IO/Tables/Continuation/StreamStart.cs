using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Fenrir.IO;

/// <summary>The start of a stream, which shows whether its rows can be read as they come.</summary>
/// <param name="Lines">The lines that are still to come.</param>
/// <param name="Taken">Those that were read to tell, from the header if there is one.</param>
/// <param name="Whole">Or else reads the input from its first byte, if it must be read whole.</param>
internal sealed record StreamStart(LiveLines Lines, List<StreamLine> Taken, Func<TableFile>? Whole)
{
    /// <summary>No preamble is longer.</summary>
    private const int MostTitles = 60;

    /// <summary>Enough bytes for the signature of any format, and no more than the shortest row has.</summary>
    private const int SignatureLength = 5;

    public static StreamStart Read(Stream input, FittedTable fit, Reading reading, TimeSpan patience)
    {
        var pipe = PipeReader.Create(input, new(bufferSize: 1 << 16, leaveOpen: true));
        ReadOnlySequence<byte> start = pipe.ReadAtLeastAsync(SignatureLength).AsTask().GetAwaiter().GetResult().Buffer;
        bool isText = reading.Options.Samples is null && Signatures.FormatOf(start.ToArray()) == Format.Text;
        pipe.AdvanceTo(start.Start);
        var lines = new LiveLines(DelimitedText.Decode(pipe.AsStream(), reading.Options), patience);
        List<StreamLine> taken = [];
        bool hasRows = isText && HasRows(lines, taken, fit, reading);
        reading = isText ? reading with { Options = reading.Options with { Encoding = null } } : reading;
        Stream All() => isText ? AllText(taken, lines) : pipe.AsStream();
        return new(lines, taken, hasRows ? null : () => TableFile.Read(Content.Of(StreamedRow.Name, All()), reading));
    }

    /// <summary>Reads up to the header or first row. False if lines show samples in columns, or a dialect.</summary>
    private static bool HasRows(LiveLines lines, List<StreamLine> taken, FittedTable fit, Reading reading)
    {
        int titles = 0;
        while (titles < MostTitles && lines.Read() is { } line)
        {
            taken.Add(line);
            Source source = line.LikelySource(reading.Options);
            if (StreamHeader.Named(source, line, fit) is not null)
            {
                string[] above = taken[..^1].Map(title => title.Text, title => title.Text != "");
                reading.List(SkippedLines, "Skipped above the header", above);
                taken.RemoveRange(0, taken.Count - 1);
                return true;
            }

            if (line.TrySplit(source) is not { } row)
            {
                continue;
            }

            string first = row.Text(0);
            bool isRow = IsRowOfFit(row, fit, isFirst: titles == 0) && !IsAny(first, reading.Options.TimeParts);
            bool namesCategory = row.Count > 1 && (ColumnNames.IsFeatureId(first) || fit.Names.Contains(first));
            if (isRow || namesCategory || Dialect.Of(row) is not null)
            {
                return isRow;
            }

            titles += row.StartsWithHash ? 0 : 1;
        }

        return true;
    }

    /// <summary>A row ends in counts, and starts with its series or its time.</summary>
    private static bool IsRowOfFit(Row row, FittedTable fit, bool isFirst)
    {
        string first = row.Text(0);
        bool endsInCounts = row.Count > Math.Max(2, fit.Categories.Count) && Numeral.Of(row.Cells[^1]).IsNumber;
        bool hasTime = DateText.IsTime(row[0]) || (isFirst && first != "" && DateText.IsTime(row[1]));
        bool isOther =
            ColumnNames.IsFeatureId(first) || Margins.IsComment(row, 0) || (!isFirst && fit.Names.Contains(first));
        return endsInCounts && (hasTime || fit.Series.Contains(first)) && !isOther;
    }

    private static MemoryStream AllText(List<StreamLine> taken, LiveLines rest)
    {
        var text = new MemoryStream();
        foreach (StreamLine line in taken.Concat(rest.All()))
        {
            TableLimits.CheckBytes(StreamedRow.Name, text.Length + line.Text.Length);
            text.Write(Encoding.UTF8.GetBytes(line.Text + "\n"));
        }

        text.Position = 0;
        return text;
    }
}
