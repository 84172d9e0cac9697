namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// The parts of a model, with every parameter learned. The methods of Component take names, priors and fixed values.
[<AutoOpen>]
module Components =
    /// A random walk.
    let level = Component.Level()

    /// A constant that all series share, about which their own levels lie.
    let baseline = Component.Level(Prior.Fixed 0.0, "baseline").Shared()

    /// A level that moves by a damped slope.
    let trend = Component.Trend()

    /// A constant slope.
    let drift = Component.Drift()

    /// A disturbance that fades.
    let autoregression = Component.Autoregression()

    /// A cycle of so many steps, made of so many sine waves.
    let season (period: float) (harmonics: int) = Component.Season(period, harmonics)

    /// A cycle whose period is a length of time, such as "7d" or "1y".
    let seasonLasting (period: string) (harmonics: int) =
        Component.SeasonLasting(TimeStep.Parse period, harmonics)

    /// A constant effect of a covariate.
    let regression (covariate: string) = Component.Regression covariate

    /// An effect of a covariate that drifts.
    let dynamicRegression (covariate: string) = Component.DynamicRegression covariate

    /// A lasting jump at a time, whose size is the effect of this name.
    let shiftAt (time: string) (name: string) =
        Component.LevelShift(Time.parse time, name = name)

    /// The component, with one copy for all series.
    let shared (part: Component) = part.Shared()

    /// The component, with one copy for each label of a covariate.
    let sharedBy (covariate: string) (part: Component) = part.SharedBy covariate

/// Models, and what they do without a fit.
[<RequireQualifiedAccess>]
module Model =
    /// The sum of some components.
    let create (components: Component seq) = Model.Of components

    /// Reads a model file.
    let read (path: string) = ModelFile.Read path

    /// Writes a model file.
    let write (path: string) (model: Model) = ModelFile.Write(model, path)

    /// With this step, such as "1", "1d" or "1mo".
    let withStep (step: string) (model: Model) = model.WithStep(TimeStep.Parse step)

    /// As the factor model, which it is by default. The table decides the number of factors.
    let withFactors (model: Model) = model.WithFactors()

    /// As the factor model, with so many factors.
    let withFactorCount (count: int) (model: Model) = model.WithFactors count

    /// As the paper's model, with one full covariance.
    let withFullCovariance (model: Model) = model.WithFullCovariance()

    /// Draws a table from the prior, with the times, covariates and totals of another.
    let simulateLike (seed: int64) (design: CountTable) (model: Model) = model.SimulateLike(design, seed)

    /// Scores forecasts of each later sample from the earlier ones.
    let score (model: Model) (counts: CountTable) = model.ScoreForecasts counts

    /// Scores several named models, and gives each one's difference from the best with its standard error.
    let compare (models: (string * Model) seq) (counts: CountTable) =
        ScoreComparison.Of [ for name, model in models -> struct (name, score model counts) ]
