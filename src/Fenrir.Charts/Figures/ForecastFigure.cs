namespace Fenrir.Charts;

/// <summary>A prediction after the history that leads up to it.</summary>
internal static class ForecastFigure
{
    public const string Title = "Forecast";
    private const int UsualCategories = 6;

    /// <summary>The points in the whole figure, which keeps a report small and quick to draw.</summary>
    private const int PointBudget = 6_000;

    // The history shows what leads up to the forecast without dwarfing it: so many times, or horizons if longer.
    private const int LeastHistory = 10;
    private const int HorizonsOfHistory = 3;

    private const string File = "forecast.csv (from fenrir forecast)";

    private const string Guide =
        "Dashed lines are the predicted underlying proportions, in 95% credible bands, after the recent fit in "
        + "solid lines; single samples will scatter more widely.";

    public static Figure Of(
        FitView fit,
        Prediction forecast,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null
    )
    {
        ArgumentNullException.ThrowIfNull(forecast);
        Dictionary<string, int[]> predicted = Rows.BySeries(forecast.Occasions);
        CheckSameFit(fit, forecast, predicted.Keys);

        var figure = new Figure(Title, Guide);
        Choice shown = fit.Overlaid(series, File, [.. fit.Posterior.Counts.Series.Where(predicted.ContainsKey)]);
        Choice chosen = fit.Categories(categories, UsualCategories, ProportionPanels.MostCategories, File);
        var panels = new ProportionPanels(figure, fit, chosen, shown, PointBudget);
        Summary shares = forecast.CountedProportions().Summarize(fit.Cancellation);
        foreach ((int colour, string name) in shown.Names.Index())
        {
            int[] ahead = predicted[name];
            int[] history = RecentRows(
                fit,
                name,
                forecast.Occasions[ahead[0]].Time,
                forecast.Occasions[ahead[^1]].Time
            );
            TimePoint since = fit.Posterior.Occasions[history[0]].Time;
            panels.Observed(name, colour, Array.FindAll(fit.Samples(name), sample => sample.Occasion.Time >= since));
            panels.Bands(name, colour, fit.Shares, history);
            panels.Bands(name, colour, shares, ahead, predicted: true);
        }

        panels.Finish();
        return figure;
    }

    /// <summary>The fit's rows from some way before a forecast that runs between two times.</summary>
    private static int[] RecentRows(FitView fit, string series, TimePoint first, TimePoint last)
    {
        int[] rows = fit.Rows(series);
        double horizon = last.Value - first.Value;
        int byCount = RowsBefore(first.Value) - LeastHistory;
        int byTime = RowsBefore(first.Value - (HorizonsOfHistory * horizon));
        return rows[Math.Max(0, Math.Min(byCount, byTime))..];

        int RowsBefore(double time) => rows.Count(row => fit.Posterior.Occasions[row].Time.Value < time);
    }

    private static void CheckSameFit(FitView fit, Prediction forecast, IEnumerable<string> series)
    {
        Require(forecast.CountedCategories.SequenceEqual(fit.Posterior.CountedCategories), "categories");
        Require(fit.Posterior.Fit.Design.KnowsNewSeries || series.All(fit.Posterior.Counts.Series.Contains), "series");
        Require(forecast.Occasions[0].Time.IsCalendar == fit.IsCalendar, "times");

        if (!series.Any(fit.Posterior.Counts.Series.Contains))
        {
            throw new InputException(
                "The forecast has none of the fit's series, so it has no history to follow. "
                    + "Chart the summary of its Proportions with FitCharts.Bands."
            );
        }

        static void Require(bool same, string what)
        {
            if (!same)
            {
                throw new InputException(
                    $"The forecast's {what} are not the fit's, so it comes from another fit. "
                        + "Make it with this posterior's Forecast or Predict."
                );
            }
        }
    }
}
