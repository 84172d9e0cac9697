namespace Fenrir;

/// <summary>
/// Counts of named categories over time, in one series or many. Rows are kept in order of series, then time.
/// </summary>
public sealed partial class CountTable
{
    /// <param name="categories">The names of the columns.</param>
    /// <param name="rows">The samples, in any order.</param>
    /// <param name="messages">What a reader had to say of its file.</param>
    internal CountTable(IEnumerable<string> categories, IEnumerable<CountRow> rows, IEnumerable<Message> messages)
    {
        Categories = CheckCategories(categories);
        AllCategories = Categories;
        CountRow[] given = [.. rows];
        CheckRows(given);

        TimeKind finest = given.Max(row => row.Occasion.Time.Kind);
        IEnumerable<IGrouping<string, CountRow>> bySeries = given
            .Select(row => row.InTable(Categories, finest))
            .GroupBy(row => row.Occasion.Series)
            .OrderBy(series => series.Key, NaturalOrder.Instance);
        Rows = [.. bySeries.SelectMany(series => series.OrderBy(row => row.Occasion.Time.Value))];
        Series = [.. Rows.Select(row => row.Occasion.Series).Distinct()];
        Messages = [.. messages.Concat(NotesOnZeros()).DistinctBy(message => message.ToString())];
    }

    /// <summary>The D category names. The last is the reference of the model's own log-ratios.</summary>
    public ImmutableArray<string> Categories { get; }

    /// <summary>The series names, in order.</summary>
    public ImmutableArray<string> Series { get; }

    /// <summary>The samples. Those of one series at one time are replicates.</summary>
    public ImmutableArray<CountRow> Rows { get; }

    /// <summary>What a user should know of how the table was understood.</summary>
    public ImmutableArray<Message> Messages { get; }

    /// <summary>The text of each of <see cref="Messages"/>.</summary>
    public ImmutableArray<string> Notes => [.. Messages.Select(message => message.ToString())];

    /// <summary>The name of the file that it was read from, without its folder, if it was.</summary>
    internal string? FileName { get; init; }

    /// <summary>
    /// The categories, with those that a fit left out for having no counts. A tracker follows them all.
    /// </summary>
    internal ImmutableArray<string> AllCategories { get; init; }

    /// <summary>The table with only the samples that pass a test.</summary>
    public CountTable Where(Func<CountRow, bool> keep) => new(Categories, Rows.Where(keep), []);

    /// <summary>The series in which a covariate has this label throughout. There must be some.</summary>
    public ImmutableArray<string> SeriesWith(string covariate, string label)
    {
        IGrouping<string, string>[] values =
        [
            .. Rows.Where(row => row.Total > 0)
                .GroupBy(row => row.Occasion.Series, row => row.Occasion.Covariates[covariate]),
        ];
        Wording.IndexOf(label, [.. values.SelectMany(own => own).Distinct()], $"value of '{covariate}'");
        if (Array.Find(values, own => own.Contains(label) && own.Any(value => value != label)) is { } mixed)
        {
            throw new InputException(
                $"Covariate '{covariate}' changes within series '{mixed.Key}', so it does not make groups of series. "
                    + "Name the series instead."
            );
        }

        return [.. values.Where(own => own.Contains(label)).Select(own => own.Key)];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Wording.Count(Rows.Length, "sample")} of {Categories.Length} categories in "
        + $"{Wording.Count(Series.Length, "series", "series")}, "
        + $"from {Rows.Min(row => row.Occasion.Time)} to {Rows.Max(row => row.Occasion.Time)}";

    internal static ImmutableArray<string> CheckCategories(IEnumerable<string> categories)
    {
        ArgumentNullException.ThrowIfNull(categories);
        ImmutableArray<string> names = categories.ToImmutableArray();
        if (names.Length < 2)
        {
            throw new InputException(
                $"There is {Wording.Count(names.Length, "category", "categories")}. A composition needs at least 2."
            );
        }

        var seen = new HashSet<string>();
        for (int i = 0; i < names.Length; i++)
        {
            if (string.IsNullOrEmpty(names[i]) || !seen.Add(names[i]))
            {
                string fault = string.IsNullOrEmpty(names[i]) ? "has no name" : $"repeats the name '{names[i]}'";
                throw new InputException($"Category {i + 1} {fault}. Give each category its own name.");
            }
        }

        return names;
    }

    /// <summary>The rows in sets that share a series and a time.</summary>
    internal IEnumerable<CountRow[]> Replicates()
    {
        int first = 0;
        for (int end = 1; end <= Rows.Length; end++)
        {
            if (end == Rows.Length || !Rows[end].Occasion.Coincides(Rows[first].Occasion))
            {
                yield return [.. Rows[first..end]];
                first = end;
            }
        }
    }

    /// <summary>The distinct times of each series, in order.</summary>
    internal IEnumerable<TimePoint[]> TimesBySeries() =>
        Rows.GroupBy(row => row.Occasion.Series, row => row.Occasion.Time).Select(times => times.Distinct().ToArray());

    /// <summary>Each category's count over all samples.</summary>
    internal double[] CategoryTotals()
    {
        double[] totals = new double[Categories.Length];
        foreach (CountRow row in Rows)
        {
            for (int d = 0; d < totals.Length; d++)
            {
                totals[d] += row.Counts[d];
            }
        }

        return totals;
    }

    private void CheckRows(CountRow[] rows)
    {
        if (rows.Length == 0)
        {
            throw new InputException("The table has no samples. Give at least one.");
        }

        Occasion finest = rows.MaxBy(row => (int)row.Occasion.Time.Kind)!.Occasion;
        foreach (CountRow row in rows)
        {
            if (row.Counts.Length != Categories.Length)
            {
                throw new InputException(
                    $"The sample of {row.Occasion} has {row.Counts.Length} counts, but there are "
                        + $"{Categories.Length} categories. Give one count for each."
                );
            }

            if (row.Occasion.Time.Mismatch(finest.Time) is { } cause)
            {
                throw new InputException(
                    $"The times of {finest} and {row.Occasion} cannot be compared: {cause}. "
                        + "Write all times the same way."
                );
            }
        }
    }

    internal IEnumerable<(string Series, int Category)> NeverAsked() =>
        from own in Rows.Where(row => row.Total > 0).GroupBy(row => row.Occasion.Series)
        from category in own.First().Unasked
        where own.All(row => row.Unasked.Contains(category))
        select (own.Key, category);

    internal IEnumerable<int> NeverAskedInAnySeries() =>
        Rows.FirstOrDefault(row => row.Total > 0)
            ?.Unasked.Where(d => Rows.All(row => row.Total == 0 || row.Unasked.Contains(d)))
        ?? [];

    private IEnumerable<Message> NotesOnZeros()
    {
        CountRow[] empty = [.. Rows.Where(row => row.Total == 0)];
        if (empty.Length > 0)
        {
            yield return Codes.EmptySamples.Say(
                $"{Wording.Count(empty.Length, "sample")} with no counts treated as missing, the first in "
                    + $"{empty[0].Occasion}."
            );
        }

        (string Series, int Category)[] neverAsked = Rows.All(row => row.Unasked.IsEmpty) ? [] : [.. NeverAsked()];
        if (neverAsked.Length > 0)
        {
            (string series, int category) = neverAsked[0];
            yield return Codes.NeverAsked.Say(
                $"Series '{series}' never asked about '{Categories[category]}', the first of "
                    + $"{Wording.Count(neverAsked.Length, "such case")}."
            );
        }

        double[] totals = CategoryTotals();
        int[] unknown = [.. NeverAskedInAnySeries()];
        string[] unseen = [.. Categories.Where((_, d) => totals[d] == 0 && !unknown.Contains(d))];
        if (unseen.Length > 0)
        {
            yield return Codes.NeverCounted.Say($"Zero in every sample: {Wording.List(unseen)}.");
        }
    }
}
