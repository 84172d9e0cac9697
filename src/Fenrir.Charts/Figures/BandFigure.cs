namespace Fenrir.Charts;

/// <summary>Any summary over time, as bands.</summary>
internal static class BandFigure
{
    private const int UsualColumns = 12;

    /// <summary>The points in the whole figure, which keeps it small and quick to draw.</summary>
    private const int PointBudget = 20_000;

    private const string Guide = "Each line is a mean, in its 95% credible band.";

    public static Figure Of(Summary summary, IEnumerable<string>? columns, IEnumerable<string>? series, string? title)
    {
        ArgumentNullException.ThrowIfNull(summary);
        if (summary.Occasions.IsEmpty)
        {
            throw new InputException(
                "The summary has no times, so it has no bands to chart. "
                    + "Print it, or chart a fit's effects with FitCharts.Effects."
            );
        }

        Dictionary<string, int[]> rows = Rows.BySeries(summary.Occasions);
        Choice chosen = Choose(
            columns,
            [.. summary.Columns],
            UsualColumns,
            ProportionPanels.MostCategories,
            nameof(columns)
        );
        Choice shown = Choose(series, [.. rows.Keys], Palette.Lines.Length, Palette.Lines.Length, nameof(series));
        var figure = new Figure(title ?? "Estimates over time", Guide);
        figure.Note(chosen.Note);
        figure.Note(shown.Note);
        figure.NameLegend("series");

        var grid = new PanelGrid(figure, chosen.Names.Length, PanelGrid.ColumnsFor(chosen.Names.Length));
        int allowance = Thinning.Allowance(PointBudget, chosen.Names.Length * shown.Names.Length);
        foreach (string column in chosen.Names)
        {
            Panel panel = grid.Add(letters => Words.Label(column, letters), summary.Occasions[0].Time.IsCalendar);
            foreach ((int colour, string name) in shown.Names.Index())
            {
                var pen = new Pen(column, name, colour, Pen.PlainFormat)
                {
                    InLegend = rows.Count > 1 && column == chosen.Names[0],
                };
                panel.Band(Points(figure, summary, rows[name], summary.Columns.IndexOf(column), allowance), pen);
            }
        }

        return figure;
    }

    /// <summary>One column at some rows, thinned if they are more than the allowance.</summary>
    public static BandPoint[] Points(Figure figure, Summary summary, int[] rows, int column, int allowance)
    {
        if (rows.Length > allowance)
        {
            figure.Note(
                $"Lines are thinned for display to at most {Words.Show(allowance)} times, "
                    + "keeping their peaks and troughs."
            );
        }

        int[] kept = Thinning.Extremes(rows, allowance, row => summary[row, column].Mean);
        return Array.ConvertAll(kept, row => BandPoint.Of(summary[row, column]));
    }

    private static Choice Choose(IEnumerable<string>? asked, string[] known, int usual, int most, string parameter) =>
        asked is null
            ? Choice.Leading(known, usual, $"{parameter} that come first", "the summary")
            : Choice.Given(asked, known, most, parameter);
}
