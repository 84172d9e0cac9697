namespace Fenrir.IO;

/// <summary>The columns of a grid that give each row's time, series and covariates.</summary>
internal sealed class OccasionColumns
{
    private readonly Reading reading;
    private readonly Numbers numbers;
    private readonly TimeColumn? times;
    private readonly Column[] covariates;

    /// <summary>Exactly the columns that some options name.</summary>
    public OccasionColumns(Grid grid, TableOptions options, Reading reading)
    {
        Remedy remedy = $"Check {Setting.Time}, or give a sample sheet with {Setting.Samples}.";
        Column TimePart(string name) => grid.Find(name) ?? throw grid.Lacks(name, remedy);
        this.reading = reading;
        Grid = grid;
        numbers = new(grid, reading);
        Column[] parts = grid.Find(options.Time) is { } whole ? [whole] : options.TimeParts.Map(TimePart);
        Series = options.Series.Map(name => grid.Require(name, Setting.SeriesColumn));
        covariates = options.Covariates.Map(name => grid.Require(name, Setting.Covariate));
        Time = parts is [] ? null : new(grid, parts);
        times = Time is null ? null : new(Time, numbers, reading);
        Options = options with { DateOrder = times?.Order };
    }

    public static Remedy FillIn => $"Fill in every cell of the column, merged cells too.";

    public Grid Grid { get; }

    /// <summary>The cells of the times, or null to number each series' rows.</summary>
    public TimeCells? Time { get; }

    public Column[] Series { get; }

    /// <summary>The options, with what the file implies and the reading has settled for later rows.</summary>
    public TableOptions Options { get; }

    public Column[] All => [.. Series, .. Time?.Columns ?? [], .. covariates];

    /// <summary>Whether the rows that were read differ in their occasions wherever they do in these cells.</summary>
    public bool AreDistinct => covariates is [] && times?.AreDistinct != false;

    /// <summary>Also those that the file implies. A header that starts "series,time" names its own.</summary>
    public static OccasionColumns Of(Grid grid, Reading reading)
    {
        TableOptions options = reading.Options;
        bool IsImplied(string name) =>
            ColumnNames.IsOwnHeader(grid.Names) && !options.OccasionNames.Concat(options.Ignore).Contains(name);
        options = options with
        {
            Time = options.Time is null && IsImplied(ColumnNames.Time) ? ColumnNames.Time : WithYear(grid, reading),
            Series = !options.Series.Any() && IsImplied(ColumnNames.Series) ? [ColumnNames.Series] : options.Series,
        };
        return new(grid, options, reading);
    }

    /// <summary>The samples of some rows, which may stand for several each. Those with no time go.</summary>
    public Sample[] Read(int[] rows, Func<int, int>? size = null)
    {
        rows = Time is null ? rows : WithTimes(rows, Time, size ?? (_ => 1));
        times?.RequireOneKind();
        (var series, var sets) = (RowGroups.Of(rows, Series), RowGroups.Of(rows, covariates));
        string?[] names = series.FirstRows.Map(SeriesOf);
        Covariates[] values = sets.FirstRows.Map(CovariatesOf);
        int[] lengths = new int[names.Length];
        Occasion At(int row, int own) => new(Time?[row]!.Point ?? ++lengths[own], names[own], values[sets.Of(row)]);
        return rows.Map(row => new Sample(At(row, series.Of(row)), row));
    }

    /// <summary>The name of the times, joined to the years if they are periods that start again with each.</summary>
    private static string? WithYear(Grid grid, Reading reading)
    {
        // Years that are series or covariates are meant to lie over each other.
        TableOptions options = reading.Options;
        Column[] named = grid.FindAll(options.OccasionNames);
        Column? year = grid.Columns.Except(named).FirstOrDefault(column => ColumnNames.IsYear(column.Name));
        bool isOpen = year is not null && reading.IsWhole && options.TimeAs is not ("number" or "age");
        if (!isOpen || grid.Find(options.Time) is not { } time || PeriodChoice.KindInName(time.Name) is null)
        {
            return options.Time;
        }

        double Year(int row) => year!.Numeral(row).ByPoint;
        double Number(int row) => time.Numeral(row).ByPoint;
        bool Restarts(int before, int after) => Year(before) < Year(after) && Number(before) >= Number(after);
        bool StartsAgain(IEnumerable<int> own) =>
            own.OrderBy(Year).ThenBy(Number).ToArray() is var all && all.Zip(all[1..], Restarts).Contains(true);
        Column[] series = grid.FindAll(options.Series);
        bool IsPeriod(int row) => time.IsMissing(row) || Number(row) is >= 1 and <= PeriodText.LastWeek;
        List<int> rows = RowGroups.Of(grid.Rows, [.. series, year!, time]).FirstRows;
        int[] dated = rows.Filter(row => PeriodText.IsYear(Year(row)) && Number(row) > 0);
        if (!rows.All(IsPeriod) || !dated.GroupBy(new RowGroups(series).Of).Any(StartsAgain))
        {
            return options.Time;
        }

        reading.Say(ReadAs, $"Read the times as '{year!.Name}+{time.Name}', since {time} starts again with each year.");
        return $"{year.Name}+{time.Name}";
    }

    private int[] WithTimes(int[] rows, TimeCells cells, Func<int, int> size)
    {
        (List<int> kept, List<int> missing, List<int> coarse) = (new(rows.Length), [], []);
        var bad = new BadRows(reading);
        foreach (int row in rows)
        {
            try
            {
                Stamp? stamp = cells[row];
                List<int> unread = stamp is null ? missing : coarse;
                (stamp is not null && times!.Read(stamp) is not null ? kept : unread).Add(row);
            }
            catch (InputException refusal)
            {
                bad.Add(refusal);
            }
        }

        bad.Tell(kept.Count);
        if (coarse is [int first, ..] && reading.IsWhole && Options.TimeAs is null && coarse.Sum(size) > kept.Sum(size))
        {
            Remedy remedy = $"Complete such times, or give {Setting.TimeAs:month}.";
            throw cells.Unsettled(cells[first]!, "is no full date, though some others are", remedy);
        }

        reading.LeaveOut(missing.Sum(size), "no time", () => cells.Place(missing[0]));
        reading.LeaveOut(coarse.Sum(size), "too little of a date", () => cells.Place(coarse[0]));
        const string Text = "The time is missing in every row.";
        return kept.Count > 0 || rows is [] || !reading.IsWhole
            ? [.. kept]
            : throw BadLayout.At(cells.Place(rows[0]), Text, $"Fill it in, or check {Setting.Time}.");
    }

    /// <summary>One name for several values. The escapes keep ("a/b", "c") apart from ("a", "b/c").</summary>
    private string? SeriesOf(int row)
    {
        foreach (Column column in Series.Where(column => column.IsMissing(row)))
        {
            string text = column[row].IsEmpty
                ? throw BadLayout.At(column.Place(row), "The series has no name.", FillIn)
                : $"{Quote(column.Text(row))} would be a series, though elsewhere it is a missing value.";
            Remedy remedy = $"Name the series, or leave the rows out with {Setting.WhereColumn}.";
            reading.Suspect(MissingSeries, column.Place(row), text, remedy);
        }

        string Escaped(Column column) => column.Text(row).Replace("\\", "\\\\").Replace("/", "\\/");
        return Series.Length > 1 ? string.Join('/', Series.Map(Escaped)) : Series.FirstOrDefault()?.Text(row);
    }

    private Covariates CovariatesOf(int row)
    {
        Covariates values = Covariates.None;
        foreach (int place in Places.UpTo(covariates.Length).Filter(place => !covariates[place].IsMissing(row)))
        {
            // Adding 0 turns −0 into 0.
            (string name, Column column) = (Options.Covariates.ElementAt(place), covariates[place]);
            double number = numbers.Number(column, row) + 0.0;
            values = double.IsFinite(number) ? values.With(name, number) : values.With(name, column.Text(row));
        }

        return values;
    }
}
