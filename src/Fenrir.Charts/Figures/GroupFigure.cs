namespace Fenrir.Charts;

/// <summary>The groups of a comparison over time, with a panel for each category.</summary>
internal static class GroupFigure
{
    private const int UsualCategories = 6;

    /// <summary>The points in a whole figure, which keeps it small and quick to draw.</summary>
    private const int PointBudget = 10_000;

    public static Figure OfShares(FitView fit, IEnumerable<string>? categories = null)
    {
        GroupComparison comparison = fit.Posterior.Comparison(fit.Coordinates);
        var figure = new Figure(
            $"Groups over {Axis(comparison)}",
            "Each line is the proportion in a typical subject of a group, in its 95% credible band. Bands can overlap "
                + "where the difference is clear."
        );
        figure.Hints["shares"] = true;
        Summary shares = comparison.Composition().Summarize(fit.Cancellation);
        Dictionary<string, int[]> rows = Rows.BySeries(shares.Occasions);
        Choice chosen = Choose(comparison, categories, fit.Posterior.CountedCategories, "groups.csv");
        foreach (Panel panel in Draw(figure, comparison, chosen, group => (shares, rows[group]), isShare: true))
        {
            panel.Y.Set(("tickformat", "~p"), ("rangemode", "tozero"));
        }

        return figure;
    }

    public static Figure OfDifferences(FitView fit)
    {
        GroupComparison comparison = fit.Posterior.Comparison(fit.Coordinates);
        var figure = new Figure(
            $"Differences from {Words.Quote(comparison.Groups[0])} over {Axis(comparison)}",
            $"Each line is a difference in the log-ratio to {fit.Against}, in its 95% credible band for that one time."
        );
        Choice chosen = Choose(comparison, null, fit.CoordinateNames, "differences.csv");
        foreach (Panel panel in Draw(figure, comparison, chosen, Difference, isShare: false))
        {
            panel.Y.Set(("rangemode", "tozero"), ("zerolinecolor", Palette.Ink));
        }

        return figure;

        (Summary, int[]) Difference(string group)
        {
            Summary summary = comparison.Difference(group).Summarize(fit.Cancellation);
            return (summary, [.. Enumerable.Range(0, summary.RowCount)]);
        }
    }

    private static string Axis(GroupComparison comparison) =>
        (comparison.IsWithinSeries ? "the " : "") + GroupFindings.TimeInWords(comparison);

    private static Choice Choose(
        GroupComparison comparison,
        IEnumerable<string>? asked,
        IReadOnlyList<string> known,
        string file
    ) =>
        asked is null
            ? Choice.Leading(
                [.. comparison.SurestFirst().Intersect(known)],
                UsualCategories,
                "categories that most surely differ",
                file
            )
            : Choice.Given(asked, known, ProportionPanels.MostCategories, "categories");

    /// <summary>A group has one colour in both figures, so the differences have none of the first group's.</summary>
    private static List<Panel> Draw(
        Figure figure,
        GroupComparison comparison,
        Choice categories,
        Func<string, (Summary Summary, int[] Rows)> curveOf,
        bool isShare
    )
    {
        Choice groups = Choice.Leading(
            [.. comparison.Groups],
            Palette.Lines.Length,
            "groups that come first",
            "the files"
        );
        figure.Note(categories.Note);
        figure.Note(groups.Note);
        figure.NameLegend(Words.Label(comparison.Covariate));
        var grid = new PanelGrid(figure, categories.Names.Length, PanelGrid.ColumnsFor(categories.Names.Length));
        int allowance = Thinning.Allowance(PointBudget, categories.Names.Length * groups.Names.Length);
        bool isCalendar = comparison.Composition().Occasions[0].Time.IsCalendar;
        List<Panel> panels = [];
        foreach (string category in categories.Names)
        {
            Panel panel = grid.Add(letters => Words.Label(category, letters), isCalendar);
            foreach ((int colour, string group) in groups.Names.Index().Skip(isShare ? 0 : 1))
            {
                (Summary summary, int[] rows) = curveOf(group);
                var pen = new Pen(category, group, colour) { InLegend = panels.Count == 0, Owner = "group" };
                panel.Band(
                    BandFigure.Points(figure, summary, rows, summary.Columns.IndexOf(category), allowance),
                    isShare ? pen : pen with { Format = Pen.PlainFormat }
                );
            }

            // Bands reach the corner, where the labels of the two axes would meet.
            panel.X.Set(("ticks", "outside"), ("tickcolor", Palette.Axis));
            panels.Add(panel);
        }

        return panels;
    }
}
