namespace Fenrir.IO;

/// <summary>A sample with no counts at all is missing. One that lacks a few could mean zero or unknown.</summary>
internal sealed class MissingCounts(Grid grid, int samples)
{
    private readonly bool[] hasCount = new bool[samples];
    private readonly string?[] firstGap = new string?[samples];
    private int gaps;

    public static InputException Refusal(string place) =>
        new(
            $"{place}: the count is missing, though the sample has others. "
                + "If none were seen, write 0 or give --missing-as-zero (TableOptions.MissingAsZero); "
                + "if it is unknown, remove the sample."
        );

    /// <summary>Takes note of a cell's value, which may be <see cref="NumberReader.Missing"/>.</summary>
    public void See(int sample, double value, int row, int column)
    {
        if (value == NumberReader.Missing)
        {
            firstGap[sample] ??= grid.Place(row, column);
            gaps++;
        }
        else
        {
            hasCount[sample] = true;
        }
    }

    public void Check(TableRequest request)
    {
        for (int sample = 0; sample < samples && !request.Options.MissingAsZero; sample++)
        {
            if (hasCount[sample] && firstGap[sample] is { } place)
            {
                throw Refusal(place);
            }
        }

        if (gaps > 0 && request.Options.MissingAsZero)
        {
            string? first = Array.Find(firstGap, place => place is not null);
            request.Notes.Add($"Read {Wording.Count(gaps, "missing count")} as 0, the first at {first}.");
        }
    }
}
