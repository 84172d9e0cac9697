namespace Fenrir.FSharp

open Fenrir

/// The parts of a model, with every parameter learned, and the functions that name them or give them priors.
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

    /// As shiftAt, in only some series.
    let shiftIn (series: string seq) (time: string) (name: string) =
        Component.LevelShiftIn(Time.parse time, series, name)

    /// A constant slope which, once it is shared, adds nothing at this time, or at the start of "each series".
    let driftFrom (origin: string) = Component.Drift(origin = origin)

    /// An autoregression with known weights for the last value, the one before, and so on.
    let lags (coefficients: float seq) = Component.Lags coefficients

    /// A constant effect of each label of a covariate after the first, which is the baseline.
    let regressionOnLabels (covariate: string) (labels: string seq) = Component.Regression(covariate, labels)

    /// As regressionOnLabels, with effects that drift.
    let dynamicRegressionOnLabels (covariate: string) (labels: string seq) =
        Component.DynamicRegression(covariate, levels = labels)

    /// Multiplies W by a factor in the step that ends at a time, in one series or with None in all.
    let looseStep (series: string option) (time: string) (factor: float) =
        Component.LooseStep(Time.parse time, factor, Option.toObj series)

    /// Multiplies γ by a factor for the samples at a time, in one series or with None in all.
    let downWeight (series: string option) (time: string) (factor: float) =
        Component.DownWeight(Time.parse time, factor, Option.toObj series)

    /// The component under another name, which its states and parameters take too.
    let named (name: string) (part: Component) = part.WithName name

    /// With this prior for the variance of a level, a season, an autoregression or a dynamic regression.
    let withVariance (prior: Prior) (part: Component) = part.WithPrior("variance", prior)

    /// With this prior for the variance of a trend's level.
    let withLevelVariance (prior: Prior) (part: Component) = part.WithPrior("levelVariance", prior)

    /// With this prior for the variance of a trend's slope.
    let withSlopeVariance (prior: Prior) (part: Component) = part.WithPrior("slopeVariance", prior)

    /// With this prior for the share of a trend's slope that is kept at each step.
    let withDamping (prior: Prior) (part: Component) = part.WithPrior("damping", prior)

    /// With this prior for the coefficient of an autoregression.
    let withCoefficient (prior: Prior) (part: Component) = part.WithPrior("coefficient", prior)

    /// With these priors for the scale of its initial states: one for all, or one for each.
    let withInitialScale (priors: Prior seq) (part: Component) =
        part.WithInitialScale(Seq.toArray priors)

    /// With these variances of its initial states (C₀): one for all, or one for each.
    let withInitialVariance (variances: float seq) (part: Component) =
        part.WithInitialVariance(Seq.toArray variances)

    /// The component, with one copy for all series.
    let shared (part: Component) = part.Shared()

    /// The component, with one copy for each label of a covariate.
    let sharedBy (covariate: string) (part: Component) = part.SharedBy covariate
