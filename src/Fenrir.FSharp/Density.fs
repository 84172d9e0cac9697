namespace Fenrir.FSharp

open System
open Fenrir

/// The paper's method, step by step. η has a row for each sample with counts, and a column for each log-ratio against
/// the last category. The states and Σ are integrated out.
[<RequireQualifiedAccess>]
module Density =
    /// The density of a table under the paper's model, with every parameter fixed.
    let create (model: Model) (counts: CountTable) =
        Words.refusing (fun () -> model.Density counts)

    /// The rows and columns of η.
    let size (density: JointDensity) = density.Rows, density.Columns

    /// The model's variances, dampings and scales, in the order that evaluateAt takes them.
    let parameters (density: JointDensity) =
        Seq.zip density.ParameterNames density.Parameters |> Seq.toArray

    /// ln p(η).
    let logPrior (logRatios: float[,]) (density: JointDensity) = density.LogPrior logRatios

    /// ln p(Y | η), without the multinomial coefficients.
    let logLikelihood (logRatios: float[,]) (density: JointDensity) = density.LogLikelihood logRatios

    /// ln p(Y, η), which is the sum of those two.
    let logJoint (logRatios: float[,]) (density: JointDensity) =
        logPrior logRatios density + logLikelihood logRatios density

    /// The gradient of ln p(Y, η).
    let gradient (logRatios: float[,]) (density: JointDensity) = density.Gradient logRatios

    /// Returns ln p(Y, η) and overwrites the gradient, with both laid out row by row. It allocates nothing.
    let evaluate (logRatios: float[]) (gradient: float[]) (density: JointDensity) =
        density.Evaluate(ReadOnlySpan logRatios, Span gradient)

    /// As evaluate, for other values of the parameters.
    let evaluateAt (parameters: float[]) (logRatios: float[]) (gradient: float[]) (density: JointDensity) =
        density.EvaluateAt(ReadOnlySpan parameters, ReadOnlySpan logRatios, Span gradient)

    /// Climbs to a mode of η, until the gain still predicted is under so many nats or so many gradients were taken.
    let findModeWith (tolerance: float) (maxEvaluations: int) (density: JointDensity) =
        density.FindMode(tolerance, maxEvaluations)

    /// As findModeWith, with the default limits.
    let findMode (density: JointDensity) = density.FindMode()

    /// The moments of the states, given η up to each time.
    let filter (logRatios: float[,]) (density: JointDensity) = density.Filter logRatios

    /// The moments of the states, given all of η.
    let smooth (logRatios: float[,]) (density: JointDensity) = density.Smooth logRatios

/// The point that a search for the mode reached.
[<RequireQualifiedAccess>]
module Mode =
    /// η there.
    let logRatios (mode: PosteriorMode) = mode.LogRatios()

    /// ln p(Y, η) there.
    let logDensity (mode: PosteriorMode) = mode.Search.LogDensity

    /// The gradients that the search took.
    let evaluations (mode: PosteriorMode) = mode.Search.Evaluations

    /// Whether it is a mode, and not where the search stalled or ran out.
    let isConverged (mode: PosteriorMode) =
        mode.Search.Status = ModeStatus.Converged

/// Given η, Θ ~ MatrixNormal(mean, row covariance, Σ) at each occasion, and Σ ~ InverseWishart(scatter, degrees).
[<RequireQualifiedAccess>]
module Moments =
    /// The table's times, with one for each set of replicates.
    let occasions (moments: StateMoments) = Seq.toArray moments.Occasions

    /// The Q × P mean at each occasion.
    let means (moments: StateMoments) =
        Array.init moments.Occasions.Length moments.Mean

    /// The Q × Q row covariance at each occasion.
    let rowCovariances (moments: StateMoments) =
        Array.init moments.Occasions.Length moments.RowCovariance

    /// The mean of a series' Θ₀.
    let initialMean (series: string) (moments: StateMoments) = moments.InitialMean series

    /// The row covariance of a series' Θ₀.
    let initialRowCovariance (series: string) (moments: StateMoments) = moments.InitialRowCovariance series

    /// Ξ_N, which is P × P.
    let scatter (moments: StateMoments) = moments.Scatter()

    /// ν_N.
    let degreesOfFreedom (moments: StateMoments) = moments.DegreesOfFreedom
