namespace Fenrir.Charts;

/// <summary>Draws in the order in which they were made.</summary>
internal static class TraceFigure
{
    private const int MostParameters = 12;
    private const int SlowQuantities = 3;
    private const int PointBudget = 24_000;

    public static Figure Of(FitView fit)
    {
        var figure = new Figure(
            "Traces",
            "Chains that have mixed overlap in one even band; a chain that drifts, sticks or keeps apart has not converged."
        );
        Quantity[] learned = Array.FindAll(fit.Parameters, parameter => parameter.Varies);
        Choice parameters = Choice.Leading(
            [.. learned.OrderBy(parameter => parameter.Estimate.Ess).Select(parameter => parameter.Estimate.Name)],
            MostParameters,
            "parameters that mixed most slowly",
            "parameters.csv"
        );
        figure.Note(parameters.Note);
        figure.NameLegend("chain");
        (Quantity Draws, string Detail)[] quantities =
        [
            .. learned.Where(each => parameters.Names.Contains(each.Estimate.Name)).Select(each => (each, "")),
            .. Slowest(fit),
        ];

        int chains = Math.Min(fit.Posterior.Chains, Palette.Lines.Length);
        int length = fit.Posterior.DrawCount / fit.Posterior.Chains;
        int[] kept = Thinning.Scattered(
            [.. Enumerable.Range(1, length)],
            Thinning.Allowance(PointBudget, quantities.Length * chains)
        );
        figure.Note(
            chains < fit.Posterior.Chains
                ? $"Shown: the first {chains} of {Words.Show(fit.Posterior.Chains)} chains; the effective sample sizes count them all."
                : null
        );
        figure.Note(
            kept.Length < length
                ? $"Chains are thinned for display to {Words.Show(kept.Length)} of their {Words.Show(length)} draws."
                : null
        );

        var grid = new PanelGrid(figure, quantities.Length, quantities.Length <= 4 ? 2 : 3);
        foreach ((int index, ((Estimate estimate, double[] values), string detail)) in quantities.Index())
        {
            string mixing = $"{detail}ESS {Words.Show(estimate.Ess)}";
            Panel panel = grid.Add(
                $"{Words.Label(estimate.Name, grid.HeadingLength)}<br><span style=\"font-size:11px\">{mixing}</span>",
                calendar: false
            );
            panel.Y.Set(("type", values.Min() > 0 && values.Max() > 100 * values.Min() ? "log" : "linear"));
            for (int chain = 0; chain < chains; chain++)
            {
                panel
                    .Add()
                    .Set(
                        ("x", kept),
                        ("y", figure.Values(kept.Select(draw => values[(chain * length) + draw - 1]))),
                        ("mode", length == 1 ? "markers" : "lines"),
                        ("line", PlotlyObjects.Stroke(Palette.Translucent(Palette.Lines[chain], 0.7), 0.8)),
                        ("name", Words.Show(chain + 1)),
                        ("legendgroup", $"chain{chain}"),
                        ("showlegend", index == 0)
                    );
            }
        }

        return figure;
    }

    /// <summary>The proportions are already summarised. Only a failed fit pays for the log-ratios, by which it was judged.</summary>
    private static IEnumerable<(Quantity, string)> Slowest(FitView fit)
    {
        bool sound = fit.Posterior.Diagnose(fit.Cancellation).SlowCategories.IsEmpty;
        Draws draws = sound ? fit.Posterior.Proportions() : fit.Posterior.LogRatios();
        Summary summary = draws.Summarize(fit.Cancellation);
        return Enumerable
            .Range(0, summary.Columns.Length)
            .Select(column =>
                (Column: column, Row: Enumerable.Range(0, summary.RowCount).MinBy(row => summary[row, column].Ess))
            )
            .OrderBy(cell => summary[cell.Row, cell.Column].Ess)
            .Take(SlowQuantities)
            .Select(cell =>
            {
                Estimate estimate = summary[cell.Row, cell.Column];
                string series =
                    fit.Posterior.Counts.Series.Length == 1 ? "" : $" in {Words.Label(estimate.Series, 10)}";
                return (
                    new Quantity(estimate, Quantity.Column(draws.Row(cell.Row), cell.Column)),
                    $"{(sound ? "share" : "log-ratio")} at {estimate.Time}{series}, "
                );
            });
    }
}
