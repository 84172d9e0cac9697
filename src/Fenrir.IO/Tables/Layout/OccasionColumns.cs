namespace Fenrir.IO;

/// <summary>The columns of a grid that give each row's time, series and covariates.</summary>
/// <param name="Grid">The grid.</param>
/// <param name="Time">The cells of the times, or null to number each series' rows.</param>
/// <param name="Series">The columns whose values are joined into the series name.</param>
/// <param name="Covariates">The column of each covariate.</param>
/// <param name="Options">The options, with the columns that the file implies.</param>
internal sealed record OccasionColumns(Grid Grid, TimeCells? Time, int[] Series, int[] Covariates, TableOptions Options)
{
    public int[] All => [.. Series, .. Time?.Columns ?? [], .. Covariates];

    /// <summary>Finds the columns that the options name. A header that starts "series,time" names its own.</summary>
    public static OccasionColumns Of(Grid grid, Reading reading)
    {
        TableOptions options = reading.Options;
        bool IsImplied(string name) =>
            ColumnNames.IsOwnHeader(grid.Columns) && !options.OccasionNames.Concat(options.Ignore).Contains(name);
        options = options with
        {
            Time = options.Time ?? (IsImplied(ColumnNames.Time) ? ColumnNames.Time : null),
            Series = !options.Series.Any() && IsImplied(ColumnNames.Series) ? [ColumnNames.Series] : options.Series,
        };
        return WithYear(Named(grid, options), reading);
    }

    /// <summary>Exactly the columns that the options name.</summary>
    public static OccasionColumns Named(Grid grid, TableOptions options)
    {
        int[] Find(IEnumerable<string> names, Setting option) => [.. names.Select(name => grid.Require(name, option))];
        int Time(string name) =>
            grid.Find(name) is >= 0 and int column
                ? column
                : throw grid.Unknown(name, words =>
                    $"Check {words(Setting.Time)}, or give a sample sheet with {words(Setting.Samples)}."
                );
        TimeCells? time = options.Time is not { } whole
            ? null
            : new(grid, grid.Has(whole) ? [Time(whole)] : [.. options.TimeParts.Select(Time)]);
        return new(
            grid,
            time,
            Find(options.Series, Setting.SeriesColumn),
            Find(options.Covariates, Setting.Covariate),
            options
        );
    }

    /// <summary>The samples of some rows. Those with no time are left out.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="reading">The options, and where notes go.</param>
    /// <param name="size">How many rows of the file a row stands for, if more than one.</param>
    public Samples Read(int[] rows, Reading reading, Func<int, int>? size = null)
    {
        TimeColumn? times = Time is null ? null : new(Time, reading);
        rows = times is null ? rows : WithTimes(rows, times, reading, size ?? (_ => 1));
        times?.RequireOneKind();

        var numbers = new Numbers(Grid, reading);
        var series = new RowGroups(Grid, Series);
        var values = new RowGroups(Grid, Covariates);
        List<(string? Name, int Length)> names = [];
        List<Covariates> covariates = [];
        Occasion[] occasions = Array.ConvertAll(rows, OccasionOf);
        return new(rows, occasions, this, rows, Options with { DateOrder = times?.Order })
        {
            AreTimesDistinct = times?.AreDistinct ?? true,
        };

        Occasion OccasionOf(int row)
        {
            (int own, int set) = (series.Of(row), values.Of(row));
            if (own == names.Count)
            {
                names.Add((SeriesOf(row, reading), 0));
            }

            if (set == covariates.Count)
            {
                covariates.Add(CovariatesOf(row, numbers));
            }

            names[own] = (names[own].Name, names[own].Length + 1);
            return new(times?.Read(row) ?? TimePoint.FromNumber(names[own].Length), names[own].Name, covariates[set]);
        }
    }

    /// <summary>Where the times and series came from, to end a sentence.</summary>
    public string Describe() =>
        (Time is null ? "samples are numbered in order" : $"times are from '{Time.Name}'")
        + (Series.Length == 0 ? "" : $", series from {Wording.List(Series.Select(column => Grid.Columns[column]))}");

    /// <summary>Joins the years to weeks, months or quarters that start again with each year.</summary>
    private static OccasionColumns WithYear(OccasionColumns columns, Reading reading)
    {
        // Years that are series or covariates are meant to lie over each other.
        Grid grid = columns.Grid;
        IEnumerable<int> unused = grid.AllColumns.Except(columns.All);
        if (
            unused.FirstThat(column => ColumnNames.IsYear(grid.Columns[column])) is not { } year
            || reading.Precedent is not null
            || columns.Options.TimeAs is "number" or "age"
            || columns.Time is not { Columns: [int time] } cells
            || PeriodChoice.KindInName(cells.Name) is null
            || !cells.Distinct.All(row => grid.Numeral(row, time).ByPoint is >= 1 and <= WeekCalendar.LastWeek)
        )
        {
            return columns;
        }

        bool StartsAgain(IEnumerable<int> rows) =>
            rows.Select(row => (Year: grid.Numeral(row, year).ByPoint, Number: grid.Numeral(row, time).ByPoint))
                .Where(at => PeriodText.IsYear(at.Year) && at.Number > 0)
                .Order()
                .ToArray()
                is var all
            && all.Zip(all.Skip(1))
                .Any(pair => pair.First.Year < pair.Second.Year && pair.First.Number >= pair.Second.Number);
        if (
            !RowGroups
                .Distinct(grid, grid.AllRows, [.. columns.Series, year, time])
                .GroupBy(new RowGroups(grid, columns.Series).Of)
                .Any(StartsAgain)
        )
        {
            return columns;
        }

        string joined = $"{grid.Columns[year]}+{cells.Name}";
        reading.Say(
            TableCodes.ReadAs,
            $"Read the times as '{joined}', since '{cells.Name}' starts again with each year."
        );
        return Named(grid, columns.Options with { Time = joined });
    }

    private int[] WithTimes(int[] rows, TimeColumn times, Reading reading, Func<int, int> size)
    {
        List<int> kept = new(rows.Length),
            missing = [],
            coarse = [];
        var bad = new BadRows(reading);
        foreach (int row in rows)
        {
            try
            {
                (
                    Time!.IsMissing(row) ? missing
                    : times.Read(row) is null ? coarse
                    : kept
                ).Add(row);
            }
            catch (InputException refusal)
            {
                bad.Add(refusal);
            }
        }

        bad.Tell(kept.Count);
        if (reading.Precedent is null && Options.TimeAs is null && coarse.Sum(size) > kept.Sum(size))
        {
            throw Time!.Unsettled(coarse[0], "is no full date, though some others are", words =>
                $"Complete such times, or give {words(Setting.TimeAs, "month")}."
            );
        }

        RowFilter.Note(missing.Sum(size), () => Time!.Place(missing[0]), "no time", reading);
        RowFilter.Note(coarse.Sum(size), () => Time!.Place(coarse[0]), "too little of a date", reading);
        return kept.Count > 0 || rows.Length == 0 || reading.Precedent is not null
            ? [.. kept]
            : throw TableCodes.BadLayout.Refuse(
                "The time is missing in every row.",
                words => $"Fill it in, or check {words(Setting.Time)}.",
                Time!.Place(rows[0])
            );
    }

    /// <summary>One name for several values. The escapes keep ("a/b", "c") apart from ("a", "b/c").</summary>
    private string? SeriesOf(int row, Reading reading)
    {
        foreach (int column in Series.Where(column => Grid.IsMissing(row, column)))
        {
            string place = Grid.Place(row, column);
            if (Grid[row, column].IsEmpty)
            {
                throw TableCodes.BadLayout.Refuse(
                    "The series has no name.",
                    "Fill in every cell of the column, merged cells too.",
                    place
                );
            }

            string text =
                $"{CellText.Quote(Grid.Text(row, column))} would be a series, though elsewhere it is a missing value.";
            reading.Suspect(
                TableCodes.MissingSeries,
                text,
                words => $"Name the series, or leave the rows out with {words(Setting.WhereColumn)}.",
                place
            );
        }

        static string Escaped(string part) =>
            part.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("/", "\\/", StringComparison.Ordinal);
        return Series switch
        {
            [] => null,
            [int only] => Grid.Text(row, only),
            _ => string.Join('/', Series.Select(column => Escaped(Grid.Text(row, column)))),
        };
    }

    private Covariates CovariatesOf(int row, Numbers numbers)
    {
        Covariates values = Fenrir.Covariates.None;
        foreach (
            (string name, int column) in Options
                .Covariates.Zip(Covariates)
                .Where(named => !Grid.IsMissing(row, named.Second))
        )
        {
            // Adding 0 turns −0 into 0.
            double number = numbers.Number(row, column);
            values = double.IsFinite(number)
                ? values.With(name, number + 0.0)
                : values.With(name, Grid.Text(row, column));
        }

        return values;
    }
}
