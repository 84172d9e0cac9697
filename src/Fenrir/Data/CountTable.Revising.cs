namespace Fenrir;

/// <content>Tables that take newer samples.</content>
public sealed partial class CountTable
{
    /// <summary>
    /// The table with some samples in place of all that it has at their series and times. Those at other times are
    /// added. Categories are matched by name, and a new one has a count of 0 in the older samples.
    /// </summary>
    /// <param name="samples">
    /// Whole samples, such as the <see cref="Rows"/> of another table. One that is in no table goes by place.
    /// </param>
    public CountTable Revise(IEnumerable<CountRow> samples)
    {
        ArgumentNullException.ThrowIfNull(samples);
        CountRow[] given = [.. samples];
        string[] added = [.. given.Select(row => row.Categories).Distinct().SelectMany(own => own).Except(Categories)];

        // The last category stays the last, since it is the reference.
        ImmutableArray<string> names = [.. Categories[..^1], .. added, Categories[^1]];
        var matcher = new CategoryMatcher(Categories, names, Rows.Any(row => !row.Unasked.IsEmpty));
        CountRow[] newer = Array.ConvertAll(given, row => matcher.Newer(row, SeriesOf(row.Occasion)));
        HashSet<(string, TimePoint)> times = [.. newer.Select(row => (row.Occasion.Series, row.Occasion.Time))];
        ILookup<bool, CountRow> isReplaced = Rows.ToLookup(row =>
            times.Contains((row.Occasion.Series, row.Occasion.Time))
        );

        string Size(IEnumerable<CountRow> rows) =>
            $"{Wording.Count(rows.Count(), "sample")} with a total of "
            + Wording.Show(rows.Sum(row => (double)row.Total), "N0");
        string New(string what, string[] own) => own.Length == 0 ? "" : $" New {what}: {Wording.List(own)}.";
        string news =
            New("categories", added) + New("series", [.. newer.Select(row => row.Occasion.Series).Except(Series)]);
        Message note = Codes.Revised.Say($"Took {Size(newer)} in place of {Size(isReplaced[true])}.{news}");

        // What the constructor says of zeros is said anew, and a daily revision keeps only its own note.
        string[] outdated = [note.Code, Codes.EmptySamples.Code, Codes.NeverAsked.Code, Codes.NeverCounted.Code];
        IEnumerable<Message> kept = Messages.Where(message => !outdated.Contains(message.Code));
        return new(names, [.. isReplaced[false].Select(matcher.Older), .. newer], [.. kept, note])
        {
            FileName = FileName,
        };
    }

    private Occasion SeriesOf(Occasion at) =>
        (at.GivenSeries, Series) switch
        {
            (not null, _) => at,
            (_, [_]) => new Occasion(at.Time, Rows[0].Occasion.GivenSeries, at.Covariates),
            _ => throw new InputException(
                $"The sample at {at.Time} names no series, and the table has {Wording.List(Series)}. Name its own."
            ),
        };
}
