namespace Fenrir.FSharp

open Fenrir

/// What is known of a variance, a scale or a damping.
[<RequireQualifiedAccess>]
module Prior =
    /// A known value.
    let fixedAt (value: float) = Prior.Fixed value

    /// Density ∝ x^(−shape − 1) exp(−scale / x).
    let inverseGamma (shape: float) (scale: float) = Prior.InverseGamma(shape, scale)

    /// ln x is normal.
    let logNormal (logMean: float) (logSd: float) = Prior.LogNormal(logMean, logSd)

    /// x itself, not its square root, is the absolute value of a normal with this sd.
    let halfNormal (sd: float) = Prior.HalfNormal sd

    /// For a damping or an autoregressive coefficient.
    let beta (a: float) (b: float) = Prior.Beta(a, b)

/// The paper's prior, Σ ~ InverseWishart(Ξ, ν), in which Ξ is a scale times a shape.
[<RequireQualifiedAccess>]
module CovariancePrior =
    /// Ξ = scale × (I + 11′), under which no category is special.
    let exchangeable (scale: Prior) = CovariancePrior.Exchangeable scale

    /// Ξ = scale × I.
    let identity (scale: Prior) = CovariancePrior.Identity scale

    /// Ξ = scale × a P × P matrix, for log-ratios against the last category.
    let ofMatrix (matrix: float[,]) (scale: Prior) =
        CovariancePrior.FromMatrix(matrix, scale)

    /// With this ν, in place of D + 3.
    let withDegreesOfFreedom (degrees: float) (prior: CovariancePrior) = prior.WithDegreesOfFreedom degrees

/// What log-ratios are taken against. They change the view, and never the posterior.
[<RequireQualifiedAccess>]
module Coordinates =
    /// The geometric mean of all categories.
    let clr = Coordinates.Clr

    /// The last category.
    let alr = Coordinates.Alr

    /// One category.
    let against (reference: string) = Coordinates.AlrAgainst reference

    /// The geometric mean of the later categories, scaled to be isometric.
    let ilr = Coordinates.Ilr
