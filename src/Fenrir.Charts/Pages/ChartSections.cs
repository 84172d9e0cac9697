namespace Fenrir.Charts;

/// <summary>Chooses the charts of a report, and says why one that might be expected is absent.</summary>
internal static class ChartSections
{
    /// <summary>In the units of <see cref="ForecastWork"/>: about a second.</summary>
    private const double CheapWork = 1.5e8;

    // The report's own forecast is a tenth as long as the longest series, within limits that keep it legible.
    private const int HistoryPerStep = 10;
    private const int LeastSteps = 3;
    private const int MostSteps = 24;

    /// <summary>About how much quicker a multiply-add is in a matrix product than in the filter.</summary>
    private const double ProductSpeed = 50;

    public static void Write(Page page, FitView fit, Prediction? forecast)
    {
        page.Figure("trajectories", TrajectoryFigure.Of(fit));
        if (TrajectoryFigure.LeavesSomeOut(fit))
        {
            var finder = new Finder(fit);
            page.Figure("finder", finder.Figure);
            page.Data("finder-table", finder.Json());
        }

        page.Figure("composition", CompositionFigure.Of(fit));
        if (fit.Posterior.ComponentNames.Length > 1)
        {
            page.Figure("components", ComponentFigure.Of(fit));
        }

        WriteForecast(page, fit, forecast);

        // Two categories have only one log-ratio between them.
        if (fit.Posterior.CountedCategories.Length > 2)
        {
            page.Figure("correlations", CorrelationFigure.Of(fit));
        }
    }

    private static void WriteForecast(Page page, FitView fit, Prediction? forecast)
    {
        if (forecast is not null)
        {
            page.Figure("forecast", ForecastFigure.Of(fit, forecast));
            return;
        }

        int longest = fit.Posterior.Counts.Series.Max(series => fit.Rows(series).Length);
        int steps = Math.Clamp(longest / HistoryPerStep, LeastSteps, MostSteps);
        if (ObstacleToForecast(fit, steps) is not { } obstacle)
        {
            using Prediction own = fit.Posterior.Forecast(steps, cancellation: fit.Cancellation);
            page.Figure("forecast", ForecastFigure.Of(fit, own));
            return;
        }

        page.Element("h2", ForecastFigure.Title);
        page.Element(
            "p",
            $"No forecast is shown, because {obstacle}. Run fenrir forecast, or pass a forecast to Report.Write.",
            "note"
        );
    }

    /// <summary>Why the report cannot make a forecast of its own, or null if it can.</summary>
    private static string? ObstacleToForecast(FitView fit, int steps)
    {
        Model model = fit.Posterior.Model;
        if (model.Components.IsEmpty)
        {
            return "the model is made of raw matrices";
        }

        if (!fit.Posterior.CovariatesToForecast.IsEmpty)
        {
            return $"it needs future values of {Words.List(fit.Posterior.CovariatesToForecast)}";
        }

        return ForecastWork(fit, steps) > CheapWork ? "it would take long for a fit of this size" : null;
    }

    /// <summary>
    /// Each draw filters every series again, with new gains if parameters are learned, and forms Σ in much faster
    /// products.
    /// </summary>
    private static double ForecastWork(FitView fit, int steps)
    {
        Posterior posterior = fit.Posterior;
        double times = posterior.Occasions.Length + ((double)steps * posterior.Counts.Series.Length);
        double categories = posterior.CountedCategories.Length;
        double states = posterior.StateNames.Length;
        double gains = fit.Parameters.Any(parameter => parameter.Varies) ? Math.Pow(states, 3) : 0;
        double perCategory = states + (Math.Min(categories, times) / ProductSpeed);
        return posterior.DrawCount * times * (gains + (categories * perCategory));
    }
}
