namespace Fenrir.FSharp

open Fenrir

/// How forecasts are scored. Start from Scoring.defaults, and change it with `with`: later releases may add fields.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type Scoring =
    {
        /// The share of each series' times that are only fitted.
        TrainingShare: float
        /// The number of fits, spread evenly over the rest.
        Fits: int
        /// How many sample times ahead each forecast is.
        Horizon: int
        /// The probability of the intervals whose coverage is counted.
        Interval: float
        /// Whether the fits are by the paper's bootstrap.
        Bootstrap: bool
        /// How each fit runs.
        Sampling: Sampling
    }

/// Settings to start from, and the scores of single series.
[<RequireQualifiedAccess>]
module Scoring =
    /// The library's defaults.
    let defaults: Scoring =
        let usual = ScoringOptions()

        {
            TrainingShare = usual.TrainingShare
            Fits = usual.Fits
            Horizon = usual.Horizon
            Interval = usual.Interval
            Bootstrap = false
            Sampling = Sampling.defaults
        }

    /// The scores of each series.
    let bySeries (scores: ForecastScores) =
        Map [ for own in scores.BySeries() -> own.Key, own.Value ]

    let internal toOptions (scoring: Scoring) =
        let fit: FitOptions =
            if scoring.Bootstrap then
                Sampling.toBootstrap scoring.Sampling
            else
                Sampling.toExact scoring.Sampling

        ScoringOptions(
            TrainingShare = scoring.TrainingShare,
            Fits = scoring.Fits,
            Horizon = scoring.Horizon,
            Interval = scoring.Interval,
            Fit = fit
        )
