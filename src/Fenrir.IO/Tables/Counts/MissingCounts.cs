namespace Fenrir.IO;

/// <summary>A sample with no counts at all is missing. One that lacks a few could mean zero or not asked.</summary>
internal sealed class MissingCounts(Grid grid, int samples)
{
    private readonly bool[] hasCount = new bool[samples];
    private readonly string?[] firstGap = new string?[samples];
    private readonly List<(int Sample, string Category)> gaps = [];

    public static InputException Refusal(string place) =>
        new(
            $"{place}: the count is missing, though the sample has others. "
                + "If none were seen, write 0 or give --missing-as-zero (TableOptions.MissingAsZero); "
                + "if the sample did not ask about it, give --missing-as-unasked."
        );

    /// <summary>Takes note of a cell's value, which may be <see cref="NumberReader.Missing"/>.</summary>
    public void See(int sample, string category, double value, int row, int column)
    {
        if (value == NumberReader.Missing)
        {
            firstGap[sample] ??= grid.Place(row, column);
            gaps.Add((sample, category));
        }
        else
        {
            hasCount[sample] = true;
        }
    }

    /// <summary>
    /// Refuses gaps that the options do not explain, and returns the categories that each sample left out.
    /// </summary>
    public ILookup<int, string>? Check(TableRequest request)
    {
        bool areExplained = request.Options.MissingAsZero || request.Options.MissingAsUnasked;
        for (int sample = 0; sample < samples && !areExplained; sample++)
        {
            if (hasCount[sample] && firstGap[sample] is { } place)
            {
                throw Refusal(place);
            }
        }

        if (gaps.Count > 0 && areExplained)
        {
            string? first = Array.Find(firstGap, place => place is not null);
            string meaning = request.Options.MissingAsZero ? "0" : "not asked about";
            request.Say(
                TableCodes.ReadAs,
                $"Read {Wording.Count(gaps.Count, "missing count")} as {meaning}, the first at {first}."
            );
        }

        return request.Options.MissingAsUnasked
            ? gaps.Where(gap => hasCount[gap.Sample]).ToLookup(gap => gap.Sample, gap => gap.Category)
            : null;
    }
}
