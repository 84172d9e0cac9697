namespace Fenrir.FSharp

open Fenrir
open Fenrir.Charts

/// How a report is written. Start from Reporting.defaults, and change it with `with`: later releases may add fields.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type Reporting =
    {
        /// The log-ratios of effects, growth, components and correlations.
        Coordinates: Coordinates
        /// The share of the changed categories that may be wrong.
        FalseSignRate: float
        /// The time over which growth is given, such as "1d". By default a week, or 1 for plain numbers.
        GrowthPer: string option
        /// A forecast to draw, in place of the report's own.
        Forecast: Prediction option
    }

/// Settings to start from.
[<RequireQualifiedAccess>]
module Reporting =
    /// The library's defaults.
    let defaults: Reporting =
        let usual = ReportOptions()

        {
            Coordinates = usual.Coordinates
            FalseSignRate = usual.FalseSignRate
            GrowthPer = None
            Forecast = None
        }

/// Plotly.NET charts, and the report. A function whose name ends in Of takes the names to draw, in their order. An
/// empty list leaves the choice to the chart.
[<RequireQualifiedAccess>]
module Chart =
    let private chosen (names: string list) : string seq | null = if names.IsEmpty then null else names

    /// Some columns and series of any summary over time, as means in their 95% bands.
    let bandsOf (columns: string list) (series: string list) (summary: Summary) =
        FitCharts.Bands(summary, chosen columns, chosen series)

    /// Any summary over time, as means in their 95% bands.
    let bands (summary: Summary) = FitCharts.Bands summary

    /// The fitted proportions of some categories and series, over the observed ones.
    let trajectoriesOf (categories: string list) (series: string list) (fit: Posterior) =
        FitCharts.Trajectories(fit, chosen categories, chosen series)

    /// The fitted proportions over the observed ones.
    let trajectories (fit: Posterior) = FitCharts.Trajectories fit

    /// Some constant effects on some categories, as intervals.
    let effectsOf (coordinates: Coordinates) (effects: string list) (categories: string list) (fit: Posterior) =
        FitCharts.Effects(fit, chosen effects, chosen categories, coordinates)

    /// The constant effects, as intervals.
    let effects (fit: Posterior) = FitCharts.Effects fit

    /// The mean proportions, stacked.
    let compositionOf (categories: string list) (series: string list) (fit: Posterior) =
        FitCharts.Composition(fit, chosen categories, chosen series)

    /// Each component's part of the signal.
    let componentsOf (categories: string list) (series: string list) (fit: Posterior) =
        FitCharts.Components(fit, chosen categories, chosen series)

    /// A forecast's proportions after the fit's recent history.
    let forecastOf (categories: string list) (series: string list) (forecast: Prediction) (fit: Posterior) =
        FitCharts.Forecast(fit, forecast, chosen categories, chosen series)

    /// The correlations of a sample's noise.
    let correlationsOf (categories: string list) (fit: Posterior) =
        FitCharts.Correlations(fit, chosen categories)

    /// The chains of the parameters and of the slowest categories.
    let traces (fit: Posterior) = FitCharts.Traces fit

    /// Writes a chart as one HTML page that needs no network.
    let save (path: string) (chart: Plotly.NET.GenericChart) = FitCharts.Save(chart, path)

    /// Writes the report of a fit as one HTML page that needs no network.
    let reportWith (reporting: Reporting) (path: string) (fit: Posterior) =
        let options =
            ReportOptions(
                Coordinates = reporting.Coordinates,
                FalseSignRate = reporting.FalseSignRate,
                GrowthPer = Option.toObj (Option.map TimeStep.Parse reporting.GrowthPer),
                SettingWords = Words.settings
            )

        Report.WriteWith(options, fit, path, Option.toObj reporting.Forecast)

    /// As reportWith, with the default settings.
    let report (path: string) (fit: Posterior) = reportWith Reporting.defaults path fit
