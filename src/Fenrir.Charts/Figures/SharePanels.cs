namespace Fenrir.Charts;

/// <summary>Panels of proportions over time, one for each category: what trajectories and forecasts have in common.</summary>
internal sealed class SharePanels
{
    public const int MostCategories = 48;
    private readonly Figure figure;
    private readonly FitView fit;
    private readonly int allowance;
    private readonly (string Name, int Column, Panel Panel)[] panels;

    public SharePanels(Figure figure, FitView fit, Choice categories, Choice series, int budget)
    {
        this.figure = figure;
        this.fit = fit;
        allowance = Thinning.Allowance(budget, categories.Names.Length * series.Names.Length);
        figure.Note(categories.Note);
        figure.Note(series.Note);
        figure.NameLegend("series");
        var grid = new PanelGrid(figure, categories.Names.Length, PanelGrid.ColumnsFor(categories.Names.Length));
        panels =
        [
            .. categories.Names.Select(name =>
                (
                    name,
                    fit.Posterior.Categories.IndexOf(name),
                    grid.Add(Words.Label(name, grid.HeadingLength), fit.IsCalendar)
                )
            ),
        ];
        Array.ForEach(panels, each => each.Panel.Y.Set(("tickformat", "~p")));
    }

    public void Observed(string series, int colour, CountRow[] samples)
    {
        CountRow[] kept = Thinning.Scattered(samples, allowance);
        figure.Note(
            kept.Length < samples.Length
                ? $"Points are thinned for display to {Words.Show(allowance)} samples a series."
                : null
        );
        Array.ForEach(panels, each => each.Panel.Observed(kept, each.Column, fit.Pen(each.Name, series, colour)));
    }

    public void Bands(string series, int colour, Summary shares, int[] rows, bool predicted = false)
    {
        figure.Note(
            rows.Length > allowance
                ? $"Lines are thinned for display to at most {Words.Show(allowance)} times, keeping their peaks and troughs."
                : null
        );
        foreach ((string name, int column, Panel panel) in panels)
        {
            IEnumerable<Estimate> kept = Thinning
                .Extremes(rows, allowance, row => shares[row, column].Mean)
                .Select(row => shares[row, column]);
            panel.Band(
                [.. kept.Select(share => new BandPoint(share.Time, share.Mean, share.Lower, share.Upper))],
                fit.Pen(name, series, colour) with
                {
                    Dashed = predicted,
                    InLegend = !predicted && panel == panels[0].Panel,
                }
            );
        }
    }
}
