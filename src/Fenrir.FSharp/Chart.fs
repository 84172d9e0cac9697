namespace Fenrir.FSharp

open Fenrir
open Fenrir.Charts

/// Plotly.NET charts, and the report.
[<RequireQualifiedAccess>]
module Chart =
    /// Any summary over time, as means in their 95% bands.
    let bands (summary: Summary) = FitCharts.Bands summary

    /// The fitted proportions over the observed ones.
    let trajectories (fit: Posterior) = FitCharts.Trajectories fit

    /// The constant effects, as intervals.
    let effects (fit: Posterior) = FitCharts.Effects fit

    /// Writes a chart as one HTML page that needs no network.
    let save (path: string) (chart: Plotly.NET.GenericChart) = FitCharts.Save(chart, path)

    /// Writes the report of a fit as one HTML page that needs no network.
    let report (path: string) (fit: Posterior) = Report.Write(fit, path)
