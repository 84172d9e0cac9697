namespace Fenrir.Charts;

/// <summary>A prediction after the history that leads up to it.</summary>
internal static class ForecastFigure
{
    public const string Title = "Forecast";
    private const int UsualCategories = 6;
    private const int PointBudget = 6_000;
    private const int LeastHistory = 10;
    private const int HorizonsOfHistory = 3;
    private const string File = "forecast.csv (from fenrir forecast)";

    public static Figure Of(
        FitView fit,
        Prediction forecast,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null
    )
    {
        ArgumentNullException.ThrowIfNull(forecast);
        Dictionary<string, int[]> predicted = FitView.RowsBySeries(forecast.Occasions);
        CheckSameFit(fit, forecast, predicted.Keys);

        var figure = new Figure(
            Title,
            "Dashed lines are the predicted underlying proportions, in 95% credible bands, after the recent fit in solid lines; single samples will scatter more widely."
        );
        Choice shown = fit.Overlaid(series, File, [.. fit.Posterior.Counts.Series.Where(predicted.ContainsKey)]);
        var panels = new SharePanels(
            figure,
            fit,
            fit.Categories(categories, UsualCategories, SharePanels.MostCategories, File),
            shown,
            PointBudget
        );
        Summary shares = forecast.Proportions().Summarize(fit.Cancellation);
        foreach ((int colour, string name) in shown.Names.Index())
        {
            int[] ahead = predicted[name];
            int[] history = fit.Rows(name);
            double start = forecast.Occasions[ahead[0]].Time.Value;
            double horizon = forecast.Occasions[ahead[^1]].Time.Value - start;
            int Before(double time) => history.Count(row => fit.Posterior.Occasions[row].Time.Value < time);
            history = history[
                Math.Max(0, Math.Min(Before(start) - LeastHistory, Before(start - (HorizonsOfHistory * horizon))))..
            ];
            panels.Observed(
                name,
                colour,
                Array.FindAll(fit.Samples(name), sample =>
                    sample.Occasion.Time >= fit.Posterior.Occasions[history[0]].Time
                )
            );
            panels.Bands(name, colour, fit.Shares, history);
            panels.Bands(name, colour, shares, ahead, predicted: true);
        }

        return figure;
    }

    private static void CheckSameFit(FitView fit, Prediction forecast, IEnumerable<string> series)
    {
        string? difference =
            !forecast.Categories.SequenceEqual(fit.Posterior.Categories) ? "categories"
            : series.Except(fit.Posterior.Counts.Series).Any() ? "series"
            : forecast.Occasions[0].Time.IsCalendar != fit.IsCalendar ? "times"
            : null;
        if (difference is not null)
        {
            throw new InputException(
                $"The forecast's {difference} are not the fit's, so it comes from another fit. Make it with this posterior's Forecast or Predict."
            );
        }
    }
}
