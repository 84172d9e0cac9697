using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reduces a mothur .shared file, which repeats its samples for each label, to a plain wide table.</summary>
internal static class MothurShared
{
    private const int FirstOtu = 3;

    public static bool IsHeader(GridRow row) =>
        CellText.Same(row[0], "label")
        && CellText.Same(row[1], "Group")
        && row[2].StartsWith("num", StringComparison.OrdinalIgnoreCase);

    /// <summary>The groups and counts of one label. Any other table is returned as it is.</summary>
    public static List<GridRow> ChooseLabel(GridSource source, List<GridRow> lines, TableRequest request)
    {
        string[] labels = IsHeader(lines[0])
            ? [.. lines.Where(row => !IsHeader(row)).Select(row => row[0].ToString()).Distinct()]
            : [];
        if (labels.Length == 0)
        {
            return lines;
        }

        string label = request.Options.Label
            ?? (
                labels is [string only]
                    ? only
                    : throw new InputException(
                        $"{source.Name} repeats its samples under the labels {Wording.List(labels)}. Choose one with --label (TableOptions.Label)."
                    )
            );
        int first = lines.FindIndex(row => !IsHeader(row) && row[0].SequenceEqual(label));
        if (first < 0)
        {
            throw new InputException(
                $"{source.Name}: {Wording.Unknown(label, labels, "label")} Check --label (TableOptions.Label)."
            );
        }

        // Labels differ in their number of OTUs, and each may have a header of its own.
        GridRow header = lines[lines.FindLastIndex(first, IsHeader)];
        int width = lines[first].Width();
        List<GridRow> chosen =
        [
            GridRow.Of(header.Line, ["Group", .. header.Cells().Take(FirstOtu..Math.Max(width, FirstOtu))]),
        ];
        var builder = new GridRowBuilder();
        foreach (GridRow row in lines.Where(row => !IsHeader(row) && row[0].SequenceEqual(label)))
        {
            int end = row.Width();
            if (
                !double.TryParse(row[2], CultureInfo.InvariantCulture, out double declared)
                || declared != end - FirstOtu
            )
            {
                throw new InputException(
                    $"{source.Place(row.Line)}: numOtus is {CellText.Quote(row[2])}, but the row has {Wording.Count(Math.Max(0, end - FirstOtu), "count")}. Export the file again."
                );
            }

            builder.Add(row[1]);
            for (int column = FirstOtu; column < end; column++)
            {
                builder.Add(row[column]);
            }

            chosen.Add(builder.Finish(row.Line, startsWithHash: false));
        }

        request.Notes.Add($"Read label '{label}' of the mothur file {source.Name}.");
        return chosen;
    }
}
