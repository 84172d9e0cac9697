namespace Fenrir.Charts;

/// <summary>Fitted proportions over the observed ones.</summary>
internal static class TrajectoryFigure
{
    private const int UsualCategories = 12;

    /// <summary>The points in the whole figure, which keeps a report small and quick to draw.</summary>
    private const int PointBudget = 20_000;

    private const string File = "composition.csv";

    private const string Guide =
        "Each line is a category's underlying proportion, in its 95% credible band; points are single samples, "
        + "whose own noise scatters them beyond the band.";

    public static bool LeavesSomeOut(FitView fit) =>
        fit.Posterior.CountedCategories.Length > UsualCategories || fit.Overlaid(null, File).Note is not null;

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null, IEnumerable<string>? series = null)
    {
        var figure = new Figure("Proportions over time", Guide);
        Choice shown = fit.Overlaid(series, File);
        Choice chosen = fit.Categories(categories, UsualCategories, ProportionPanels.MostCategories, File);
        var panels = new ProportionPanels(figure, fit, chosen, shown, PointBudget);

        // All the points go down first, so that none covers a line.
        foreach ((int colour, string name) in shown.Names.Index())
        {
            panels.Observed(name, colour, fit.Samples(name));
        }

        foreach ((int colour, string name) in shown.Names.Index())
        {
            panels.Bands(name, colour, fit.Shares, fit.Rows(name));
        }

        panels.Finish();
        return figure;
    }
}
