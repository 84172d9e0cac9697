using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reduces a mothur .shared file, which repeats its samples for each label, to a plain wide table.</summary>
internal static class MothurShared
{
    // The columns of each row.
    private const int Label = 0;
    private const int Group = 1;
    private const int OtuCount = 2;
    private const int FirstOtu = 3;

    public static bool IsHeader(GridRow row) =>
        CellText.Same(row[Label], "label")
        && CellText.Same(row[Group], "Group")
        && row[OtuCount].StartsWith("num", StringComparison.OrdinalIgnoreCase);

    /// <summary>The groups and counts of one label.</summary>
    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        (GridSource source, _, List<GridRow> lines) = file;
        if (lines.TrueForAll(IsHeader))
        {
            return lines;
        }

        string[] labels = [.. lines.Where(row => !IsHeader(row)).Select(row => row[Label].ToString()).Distinct()];
        if (request.Options.Label is null && labels.Length > 1)
        {
            throw new InputException(
                $"{source.Name} repeats its samples under the labels {Wording.List(labels)}. "
                    + "Choose one with --label (TableOptions.Label)."
            );
        }

        string label = request.Options.Label ?? labels[0];
        bool HasLabel(GridRow row) => !IsHeader(row) && row[Label].SequenceEqual(label);
        int first = lines.FindIndex(HasLabel);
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
        chosen.AddRange(lines.Where(HasLabel).Select(row => GroupAndCounts(source, row, builder)));
        request.Say(TableCodes.ReadAs, $"Read label '{label}' of the mothur file {source.Name}.");
        return chosen;
    }

    private static GridRow GroupAndCounts(GridSource source, GridRow row, GridRowBuilder builder)
    {
        int end = row.Width();
        int counts = end - FirstOtu;
        if (!double.TryParse(row[OtuCount], CultureInfo.InvariantCulture, out double declared) || declared != counts)
        {
            throw new InputException(
                $"{source.Place(row.Line)}: numOtus is {CellText.Quote(row[OtuCount])}, "
                    + $"but the row has {Wording.Count(Math.Max(0, counts), "count")}. Export the file again."
            );
        }

        return builder.Pick(row, row[Group], Enumerable.Range(FirstOtu, counts));
    }
}
