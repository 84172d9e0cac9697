namespace Fenrir.Charts;

/// <summary>Chooses the charts of a report, and says why one that might be expected is absent.</summary>
internal static class ChartSections
{
    /// <summary>In the units of <see cref="ForecastWork"/>: about a second.</summary>
    private const double CheapWork = 1.5e8;

    public static void Write(Page page, FitView fit, Prediction? forecast)
    {
        Show(page, "trajectories", TrajectoryFigure.Of(fit));
        Show(page, "composition", CompositionFigure.Of(fit));
        if (fit.Posterior.ComponentNames.Length > 1)
        {
            Show(page, "components", ComponentFigure.Of(fit));
        }

        WriteForecast(page, fit, forecast);

        // The two centred log-ratios of two categories always have a correlation of −1.
        if (fit.Posterior.Categories.Length > 2)
        {
            Show(page, "correlations", CorrelationFigure.Of(fit));
        }

        if (!fit.HasIndependentDraws)
        {
            Show(page, "traces", TraceFigure.Of(fit));
        }
    }

    private static void WriteForecast(Page page, FitView fit, Prediction? forecast)
    {
        Posterior posterior = fit.Posterior;
        int steps = Math.Clamp(posterior.Counts.Series.Max(series => fit.Rows(series).Length) / 10, 3, 24);
        string? obstacle =
            forecast is not null ? null
            : posterior.Model.Components.IsEmpty ? "the model is made of raw matrices"
            : !posterior.Model.CovariateNames.IsEmpty
                ? $"it needs future values of {Words.List(posterior.Model.CovariateNames)}"
            : ForecastWork(fit, steps) > CheapWork ? "it would take long for a fit of this size"
            : null;
        if (obstacle is null)
        {
            Show(
                page,
                "forecast",
                ForecastFigure.Of(fit, forecast ?? posterior.Forecast(steps, cancellation: fit.Cancellation))
            );
            return;
        }

        page.Element("h2", ForecastFigure.Title);
        page.Element(
            "p",
            $"No forecast is shown, because {obstacle}. Run fenrir forecast, or pass a forecast to Report.Write.",
            "note"
        );
    }

    /// <summary>Each draw filters every series again, with new gains if parameters are learned, and forms Σ in much faster products.</summary>
    private static double ForecastWork(FitView fit, int steps)
    {
        Posterior posterior = fit.Posterior;
        double times = posterior.Occasions.Length + ((double)steps * posterior.Counts.Series.Length);
        double categories = posterior.Categories.Length;
        double states = posterior.StateNames.Length;
        double gains = fit.Parameters.Any(parameter => parameter.Varies) ? Math.Pow(states, 3) : 0;
        return posterior.DrawCount * times * (gains + (categories * (states + (Math.Min(categories, times) / 50))));
    }

    private static void Show(Page page, string id, Figure figure) => page.Within("section", null, () =>
        {
            page.Element("h2", figure.Title);
            page.Element("p", figure.Guide);
            if (figure.Notes.Any())
            {
                page.Element("p", string.Join(' ', figure.Notes), "note");
            }

            page.Chart(id, figure.Bare());
        });
}
