namespace Fenrir.IO;

/// <summary>The columns of a grid that give each row's time, series and covariates.</summary>
/// <param name="Time">The columns that make the time, or none to number each series' rows.</param>
/// <param name="Series">The columns whose values are joined into the series name.</param>
/// <param name="Covariates">The column of each of the request's covariates.</param>
internal sealed record OccasionColumns(int[] Time, int[] Series, int[] Covariates)
{
    /// <summary>Claims the columns that the request names. A header that starts "series,time" names its own.</summary>
    public static OccasionColumns Of(Grid grid, TableRequest request)
    {
        if (request.Fit is { } fit)
        {
            return Claim(grid, FittedTime(grid, fit.Columns.Time), FittedSeries(grid, request, fit), request);
        }

        bool Implied(string name) =>
            ColumnNames.IsOwnHeader(grid.Columns)
            && !request.OccasionNames.Contains(name)
            && !request.Ignore.Contains(name);
        string? time = request.Time ?? (Implied(ColumnNames.Time) ? ColumnNames.Time : null);
        string[] series =
            request.Series.Length == 0 && Implied(ColumnNames.Series) ? [ColumnNames.Series] : request.Series;
        return Claim(grid, time, series, request);
    }

    /// <summary>The fit's name for its times in a file that continues it, for which "time" may stand.</summary>
    public static string FittedTime(Grid grid, string time) =>
        !TimeCells.AreIn(grid, time) && grid.Has(ColumnNames.Time) ? ColumnNames.Time : time;

    /// <summary>The same for its series. A fit of one series needs no column of them.</summary>
    public static string[] FittedSeries(Grid grid, TableRequest request, FittedTable fit)
    {
        bool isCategory = fit.Categories.Contains(ColumnNames.Series) && !ColumnNames.IsOwnHeader(grid.Columns);
        if (request.Series.Length > 0 && Array.TrueForAll(request.Series, grid.Has))
        {
            return request.Series;
        }

        if (grid.Has(ColumnNames.Series) && !isCategory)
        {
            return [ColumnNames.Series];
        }

        return fit.OnlySeries is not null && !Array.Exists(request.Series, grid.Has) ? [] : request.Series;
    }

    public static OccasionColumns Claim(Grid grid, string? time, string[] series, TableRequest request)
    {
        int[] ClaimAll(string[] names, string option) => Array.ConvertAll(names, name => grid.Claim(name, option));
        const string AsFitted = "the header, which needs the columns of the fitted table";
        string Mend(string flag) => request.Fit is null ? flag : AsFitted;
        return new(
            ClaimAll(
                time is null ? [] : TimeCells.PartsIn(grid, time),
                $"{Mend("--time")}. Or give a sample sheet with --samples"
            ),
            ClaimAll(series, Mend("--series (TableOptions.Series)")),
            ClaimAll(request.Covariates, Mend("--covariate (TableOptions.Covariates) and the model's regressions"))
        );
    }

    /// <summary>One name for several values. The escapes keep ("a/b", "c") apart from ("a", "b/c").</summary>
    public static string JoinSeries(string[] parts) =>
        parts switch
        {
            [] => Occasion.OnlySeries,
            [string only] => only,
            _ => string.Join('/', parts.Select(EscapeSlashes)),
        };

    public Occasion[] Read(Grid grid, int[] rows, TableRequest request)
    {
        var numbers = new NumberReader(grid, request);
        TimePoint[]? times = Time.Length == 0 ? null : new TimeColumn(grid, Time, numbers, request).Read(rows);
        var occasions = new Occasion[rows.Length];
        Dictionary<string, int> lengths = [];
        string[] parts = new string[Series.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            string series = AsInFit(ReadSeries(grid, rows[i], parts), request.Fit);
            int position = lengths.GetValueOrDefault(series) + 1;
            lengths[series] = position;
            TimePoint time = times is null ? TimePoint.FromNumber(position) : times[i];
            occasions[i] = new Occasion(
                time,
                Series.Length == 0 ? request.Fit?.OnlySeries : series,
                ReadCovariates(grid, rows[i], numbers, request)
            );
        }

        PartialTimes.WarnOfLostYears(grid, rows, this, times ?? [], request);
        Lookalikes.Warn(lengths.Keys, "series", request);
        foreach (int column in Covariates)
        {
            WarnOfTextAmongNumbers(grid, rows, column, request);
            IEnumerable<string> labels = rows.Select(row => grid[row, column].ToString())
                .Distinct()
                .Where(cell => !NumberText.IsNumber(cell) && !CellText.IsMissing(cell));
            Lookalikes.Warn([.. labels], $"'{grid.Columns[column]}' labels", request);
        }

        return occasions;
    }

    /// <summary>The rows that have a time. If none has, all stay, so that reading them refuses the column.</summary>
    public int[] WithTimes(Grid grid, int[] rows, TableRequest request)
    {
        var times = new TimeCells(grid, Time);
        bool keepsAll = Time.Length == 0 || (request.Fit is null && Array.TrueForAll(rows, times.IsMissing));
        if (keepsAll)
        {
            return rows;
        }

        rows = RowFilter.LeaveOut(rows, times.IsMissing, "no time", times.Place, request);
        return PartialTimes.LeaveOutCoarse(times, rows, request);
    }

    /// <summary>Where the times and series came from, to end a sentence.</summary>
    public string Describe(Grid grid)
    {
        string times =
            Time.Length == 0 ? "samples are numbered in order" : $"times are from '{new TimeCells(grid, Time).Name}'";
        IEnumerable<string> series = Series.Select(column => grid.Columns[column]);
        return Series.Length == 0 ? times : $"{times}, series from {Wording.List(series)}";
    }

    private static string EscapeSlashes(string part) =>
        part.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("/", "\\/", StringComparison.Ordinal);

    private static void WarnOfTextAmongNumbers(Grid grid, int[] rows, int column, TableRequest request)
    {
        int numbers = rows.Count(row => NumberText.IsNumber(grid[row, column]));
        int[] text = Array.FindAll(rows, row =>
            !NumberText.IsNumber(grid[row, column]) && !CellText.IsMissing(grid[row, column])
        );
        if (text.Length > 0 && numbers > text.Length)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {grid.Place(text[0], column)}: {CellText.Quote(grid[text[0], column])} was kept as a label, "
                    + "though most of this covariate's values are numbers."
            );
        }
    }

    private string AsInFit(string series, FittedTable? fit) =>
        fit is null ? series
        : Series.Length == 0 ? fit.OnlySeries ?? series
        : Accents.AsAmong(series, fit.Series);

    private string ReadSeries(Grid grid, int row, string[] parts)
    {
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part] = grid[row, Series[part]].ToString();
            if (parts[part].Length == 0)
            {
                throw new InputException(
                    $"{grid.Place(row, Series[part])}: the series has no name. "
                        + "Fill in every cell of the column, merged cells too."
                );
            }
        }

        return JoinSeries(parts);
    }

    private Covariates ReadCovariates(Grid grid, int row, NumberReader numbers, TableRequest request)
    {
        Covariates values = Fenrir.Covariates.None;
        for (int i = 0; i < Covariates.Length; i++)
        {
            ReadOnlySpan<char> cell = grid[row, Covariates[i]];
            if (numbers.TryNumber(row, Covariates[i], out double number))
            {
                // Adding 0 turns −0 into 0.
                values = values.With(request.Covariates[i], number + 0.0);
            }
            else if (!CellText.IsMissing(cell))
            {
                values = values.With(request.Covariates[i], cell.ToString());
            }
        }

        return values;
    }
}
