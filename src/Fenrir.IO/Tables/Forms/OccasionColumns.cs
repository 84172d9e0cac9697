namespace Fenrir.IO;

/// <summary>The columns of a grid that give each row's time, series and covariates.</summary>
/// <param name="Time">The time column, or -1 to number each series' rows.</param>
/// <param name="Series">The columns whose values are joined into the series name.</param>
/// <param name="Covariates">The column of each of the request's covariates.</param>
internal sealed record OccasionColumns(int Time, int[] Series, int[] Covariates)
{
    /// <summary>Claims the columns that the request names. A header that starts "series,time" names its own.</summary>
    public static OccasionColumns Of(Grid grid, TableRequest request)
    {
        bool Implied(string name) =>
            ColumnNames.IsOwnHeader(grid.Columns)
            && !request.OccasionNames.Contains(name)
            && !request.Ignore.Contains(name);
        string? time = request.Time ?? (Implied(ColumnNames.Time) ? ColumnNames.Time : null);
        string[] series =
            request.Series.Length == 0 && Implied(ColumnNames.Series) ? [ColumnNames.Series] : request.Series;
        return Claim(grid, time, series, request);
    }

    /// <summary>Claims the columns that an earlier table had, for which "series" and "time" may stand.</summary>
    public static OccasionColumns OfFittedTable(Grid grid, TableRequest request)
    {
        bool ownTime = request.Time is not null && !grid.Has(request.Time) && grid.Has(ColumnNames.Time);
        bool ownSeries = !Array.TrueForAll(request.Series, grid.Has) && grid.Has(ColumnNames.Series);
        string? time = ownTime ? ColumnNames.Time : request.Time;
        string[] series = ownSeries ? [ColumnNames.Series] : request.Series;
        return Claim(grid, time, series, request);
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
        TimePoint[]? times = Time < 0 ? null : new TimeColumn(grid, Time, numbers, request).Read(rows);
        var occasions = new Occasion[rows.Length];
        Dictionary<string, int> lengths = [];
        string[] parts = new string[Series.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            string series = ReadSeries(grid, rows[i], parts);
            int position = lengths.GetValueOrDefault(series) + 1;
            lengths[series] = position;
            TimePoint time = times is null ? TimePoint.FromNumber(position) : times[i];
            occasions[i] = new Occasion(time, series, ReadCovariates(grid, rows[i], numbers, request));
        }

        WarnOfLookalikeSeries(lengths.Keys, request);
        foreach (int column in Covariates)
        {
            WarnOfTextAmongNumbers(grid, rows, column, request);
        }

        return occasions;
    }

    /// <summary>Where the times and series came from, to end a sentence.</summary>
    public string Describe(Grid grid)
    {
        string times = Time < 0 ? "samples are numbered in order" : $"times are from '{grid.Columns[Time]}'";
        IEnumerable<string> series = Series.Select(column => grid.Columns[column]);
        return Series.Length == 0 ? times : $"{times}, series from {Wording.List(series)}";
    }

    private static string EscapeSlashes(string part) =>
        part.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("/", "\\/", StringComparison.Ordinal);

    private static OccasionColumns Claim(Grid grid, string? time, string[] series, TableRequest request)
    {
        int[] ClaimAll(string[] names, string option) => Array.ConvertAll(names, name => grid.Claim(name, option));
        return new(
            time is null ? -1 : grid.Claim(time, "--time, or give a sample sheet with --samples"),
            ClaimAll(series, "--series (TableOptions.Series)"),
            ClaimAll(request.Covariates, "--covariate (TableOptions.Covariates) and the model's regressions")
        );
    }

    private static void WarnOfLookalikeSeries(IEnumerable<string> names, TableRequest request)
    {
        Dictionary<string, string> seen = new(StringComparer.OrdinalIgnoreCase);
        if (names.FirstOrDefault(name => !seen.TryAdd(name.Trim(), name)) is { } twin)
        {
            request.Notes.Add(
                $"Check the series {CellText.Quote(seen[twin.Trim()])} and {CellText.Quote(twin)}: "
                    + "they differ only in case or spaces, and were kept apart."
            );
        }
    }

    private static void WarnOfTextAmongNumbers(Grid grid, int[] rows, int column, TableRequest request)
    {
        int numbers = rows.Count(row => NumberText.IsNumber(grid[row, column]));
        int[] text = Array.FindAll(rows, row =>
            !NumberText.IsNumber(grid[row, column]) && !CellText.IsMissing(grid[row, column])
        );
        if (text.Length > 0 && numbers > text.Length)
        {
            request.Notes.Add(
                $"Check {grid.Place(text[0], column)}: {CellText.Quote(grid[text[0], column])} was kept as a label, "
                    + "though most of this covariate's values are numbers."
            );
        }
    }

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
