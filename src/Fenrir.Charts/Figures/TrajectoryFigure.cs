namespace Fenrir.Charts;

/// <summary>Fitted proportions over the observed ones.</summary>
internal static class TrajectoryFigure
{
    private const int UsualCategories = 12;
    private const int PointBudget = 20_000;
    private const string File = "composition.csv";

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null, IEnumerable<string>? series = null)
    {
        var figure = new Figure(
            "Proportions over time",
            "Each line is a category's underlying proportion, in its 95% credible band; points are single samples, whose own noise scatters them beyond the band."
        );
        Choice shown = fit.Overlaid(series, File);
        var panels = new SharePanels(
            figure,
            fit,
            fit.Categories(categories, UsualCategories, SharePanels.MostCategories, File),
            shown,
            PointBudget
        );

        // All the points go down first, so that none covers a line.
        foreach ((int colour, string name) in shown.Names.Index())
        {
            panels.Observed(name, colour, fit.Samples(name));
        }

        foreach ((int colour, string name) in shown.Names.Index())
        {
            panels.Bands(name, colour, fit.Shares, fit.Rows(name));
        }

        return figure;
    }
}
