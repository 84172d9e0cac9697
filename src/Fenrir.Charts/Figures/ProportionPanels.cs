namespace Fenrir.Charts;

/// <summary>
/// Panels of proportions over time, one for each category: what trajectories and forecasts have in common.
/// </summary>
internal sealed class ProportionPanels
{
    public const int MostCategories = 48;
    private readonly Figure figure;
    private readonly FitView fit;
    private readonly string[] seriesShown;
    private readonly int allowance;
    private readonly List<CategoryPanel> panels = [];
    private readonly List<TimePoint> ends = [];

    public ProportionPanels(Figure figure, FitView fit, Choice categories, Choice series, int budget)
    {
        this.figure = figure;
        this.fit = fit;
        seriesShown = series.Names;
        allowance = Thinning.Allowance(budget, categories.Names.Length * series.Names.Length);
        figure.Note(categories.Note);
        figure.Note(series.Note);
        figure.NameLegend("series");
        figure.Hints["shares"] = true;
        var grid = new PanelGrid(figure, categories.Names.Length, PanelGrid.ColumnsFor(categories.Names.Length));
        foreach (string name in categories.Names)
        {
            Panel panel = grid.Add(letters => Words.Label(name, letters), fit.IsCalendar);
            panel.Y.Set(("tickformat", "~p"));
            panels.Add(
                new CategoryPanel(name, fit.Posterior.CountedCategories.IndexOf(name), panel, new ProportionAxis())
            );
        }
    }

    public void Observed(string series, int colour, CountRow[] samples)
    {
        CountRow[] kept = Thinning.Scattered(samples, allowance);
        if (kept.Length < samples.Length)
        {
            figure.Note($"Points are thinned for display to {Words.Show(allowance)} samples a series.");
        }

        foreach ((string name, int column, Panel panel, ProportionAxis axis) in panels)
        {
            CountRow[] asked = Array.FindAll(kept, sample => !sample.Unasked.Contains(column));
            panel.Observed(asked, column, fit.Pen(name, series, colour));
            axis.Add(asked, column);
        }
    }

    public void Bands(string series, int colour, Summary shares, int[] rows, bool predicted = false)
    {
        ends.Add(shares.Occasions[rows[0]].Time);
        ends.Add(shares.Occasions[rows[^1]].Time);
        foreach ((string name, int column, Panel panel, ProportionAxis axis) in panels)
        {
            Pen pen = fit.Pen(name, series, colour) with
            {
                Dashed = predicted,
                InLegend = !predicted && panel == panels[0].Panel,
            };
            BandPoint[] band = BandFigure.Points(figure, shares, rows, column, allowance);
            panel.Band(band, pen);
            axis.Add(band);
        }
    }

    /// <summary>Once all is drawn, fits the axes and marks the level shifts.</summary>
    public void Finish()
    {
        var drawn = new Period(ends.Min(), ends.Max());
        int beyond = 0;
        foreach (CategoryPanel each in panels)
        {
            ShiftMarks.Draw(figure, fit, each.Panel, seriesShown, drawn);
            beyond += each.Axis.Apply(each.Panel);
        }

        if (beyond > 0)
        {
            figure.Note($"The axes follow the bands, and leave out {Wording.Count(beyond, "outlying point")}.");
        }
    }

    private sealed record CategoryPanel(string Name, int Column, Panel Panel, ProportionAxis Axis);
}
