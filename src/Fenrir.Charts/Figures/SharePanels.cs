namespace Fenrir.Charts;

/// <summary>
/// Panels of proportions over time, one for each category: what trajectories and forecasts have in common.
/// </summary>
internal sealed class SharePanels
{
    public const int MostCategories = 48;
    private readonly Figure figure;
    private readonly FitView fit;
    private readonly int allowance;
    private readonly List<(string Name, int Column, Panel Panel)> panels = [];

    public SharePanels(Figure figure, FitView fit, Choice categories, Choice series, int budget)
    {
        this.figure = figure;
        this.fit = fit;
        allowance = Thinning.Allowance(budget, categories.Names.Length * series.Names.Length);
        figure.Note(categories.Note);
        figure.Note(series.Note);
        figure.NameLegend("series");
        var grid = new PanelGrid(figure, categories.Names.Length, PanelGrid.ColumnsFor(categories.Names.Length));
        foreach (string name in categories.Names)
        {
            Panel panel = grid.Add(Words.Label(name, grid.HeadingLength), fit.IsCalendar);
            panel.Y.Set(("tickformat", "~p"));
            panels.Add((name, fit.Posterior.Categories.IndexOf(name), panel));
        }
    }

    public void Observed(string series, int colour, CountRow[] samples)
    {
        CountRow[] kept = Thinning.Scattered(samples, allowance);
        if (kept.Length < samples.Length)
        {
            figure.Note($"Points are thinned for display to {Words.Show(allowance)} samples a series.");
        }

        foreach ((string name, int column, Panel panel) in panels)
        {
            panel.Observed(kept, column, fit.Pen(name, series, colour));
        }
    }

    public void Bands(string series, int colour, Summary shares, int[] rows, bool predicted = false)
    {
        if (rows.Length > allowance)
        {
            figure.Note(
                $"Lines are thinned for display to at most {Words.Show(allowance)} times, "
                    + "keeping their peaks and troughs."
            );
        }

        foreach ((string name, int column, Panel panel) in panels)
        {
            int[] kept = Thinning.Extremes(rows, allowance, row => shares[row, column].Mean);
            Pen pen = fit.Pen(name, series, colour) with
            {
                Dashed = predicted,
                InLegend = !predicted && panel == panels[0].Panel,
            };
            panel.Band([.. kept.Select(row => Point(shares[row, column]))], pen);
        }
    }

    private static BandPoint Point(Estimate share) => new(share.Time, share.Mean, share.Lower, share.Upper);
}
