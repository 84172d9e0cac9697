namespace Fenrir.Charts;

/// <summary>Draws in the order in which they were made.</summary>
internal static class TraceFigure
{
    private const int MostParameters = 12;
    private const int SlowQuantities = 3;

    /// <summary>The points in the whole figure, which keeps a report small and quick to draw.</summary>
    private const int PointBudget = 24_000;

    /// <summary>Positive draws that span more than this factor would lie flat along a linear axis.</summary>
    private const double WidestLinearRatio = 100;

    private const string Guide =
        "Chains that have mixed overlap in one even band; a chain that drifts, sticks or keeps apart has not "
        + "converged.";

    public static Figure Of(FitView fit)
    {
        var figure = new Figure("Traces", Guide);
        figure.NameLegend("chain");
        Subject[] subjects = [.. LearnedParameters(fit, figure), .. Slowest(fit)];

        int chains = Math.Min(fit.Posterior.Chains, Palette.Lines.Length);
        if (chains < fit.Posterior.Chains)
        {
            figure.Note(
                $"Shown: the first {chains} of {Words.Show(fit.Posterior.Chains)} chains; "
                    + "the effective sample sizes count them all."
            );
        }

        // Draws are numbered from 1 within their chain.
        int length = fit.Posterior.DrawCount / fit.Posterior.Chains;
        int allowance = Thinning.Allowance(PointBudget, subjects.Length * chains);
        int[] kept = Thinning.Scattered([.. Enumerable.Range(1, length)], allowance);
        if (kept.Length < length)
        {
            figure.Note(
                $"Chains are thinned for display to {Words.Show(kept.Length)} of their {Words.Show(length)} draws."
            );
        }

        var grid = new PanelGrid(figure, subjects.Length, columns: subjects.Length <= 4 ? 2 : 3);
        foreach ((int index, Subject subject) in subjects.Index())
        {
            Panel panel = AddPanel(grid, subject);
            for (int chain = 0; chain < chains; chain++)
            {
                double?[] values = figure.Values(
                    kept.Select(draw => subject.Draws.Values[(chain * length) + draw - 1])
                );
                DrawChain(panel, chain, kept, values, inLegend: index == 0);
            }
        }

        return figure;
    }

    private static Panel AddPanel(PanelGrid grid, Subject subject)
    {
        (Estimate estimate, double[] values) = subject.Draws;
        string mixing = $"{subject.Detail}ESS {Words.Show(estimate.Ess)}";
        Panel panel = grid.Add(
            letters => $"{Words.Label(estimate.Name, letters)}<br><span style=\"font-size:11px\">{mixing}</span>",
            calendar: false
        );
        bool logarithmic = values.Min() > 0 && values.Max() > WidestLinearRatio * values.Min();
        panel.Y.Set(("type", logarithmic ? "log" : "linear"));
        return panel;
    }

    private static void DrawChain(Panel panel, int chain, int[] draws, double?[] values, bool inLegend)
    {
        string colour = Palette.Translucent(Palette.Lines[chain], opacity: 0.7);
        panel
            .Add()
            .Set(
                ("x", draws),
                ("y", values),
                ("mode", draws.Length == 1 ? "markers" : "lines"),
                ("line", PlotlyObjects.Stroke(colour, width: 0.8)),
                ("name", Words.Show(chain + 1)),
                ("legendgroup", $"chain{chain}"),
                ("showlegend", inLegend)
            );
    }

    /// <summary>Those that mixed most slowly, in the model's order.</summary>
    private static IEnumerable<Subject> LearnedParameters(FitView fit, Figure figure)
    {
        Quantity[] learned = Array.FindAll(fit.Parameters, parameter => parameter.Varies);
        string[] slowestFirst = [.. learned.OrderBy(each => each.Estimate.Ess).Select(each => each.Estimate.Name)];
        Choice shown = Choice.Leading(
            slowestFirst,
            MostParameters,
            "parameters that mixed most slowly",
            "parameters.csv"
        );
        figure.Note(shown.Note);
        return learned.Where(each => shown.Names.Contains(each.Estimate.Name)).Select(each => new Subject(each, ""));
    }

    /// <summary>The slowest shares, each category at its slowest time.</summary>
    private static IEnumerable<Subject> Slowest(FitView fit)
    {
        Draws draws = fit.Posterior.CountedProportions();
        Summary summary = fit.Shares;
        IEnumerable<(int Row, int Column)> cells = Enumerable.Range(0, summary.Columns.Length).Select(SlowestCell);
        foreach ((int row, int column) in cells.OrderBy(cell => Ess(cell.Row, cell.Column)).Take(SlowQuantities))
        {
            Estimate estimate = summary[row, column];
            string series = fit.HasOneSeries ? "" : $" in {Words.Label(estimate.Series, 10)}";
            var quantity = new Quantity(estimate, draws.Cell(row, column));
            yield return new Subject(quantity, $"share at {estimate.Time}{series}, ");
        }

        double Ess(int row, int column) => summary.StatisticsAt(row, column).Ess;

        (int Row, int Column) SlowestCell(int column) =>
            (Enumerable.Range(0, summary.RowCount).MinBy(row => Ess(row, column)), column);
    }

    /// <summary>What one panel shows, and the words that go before its effective sample size.</summary>
    private sealed record Subject(Quantity Draws, string Detail);
}
