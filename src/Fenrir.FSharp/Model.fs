namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// Models, and what they do without a fit.
[<RequireQualifiedAccess>]
module Model =
    /// The sum of some components.
    let create (components: Component seq) = Model.Of components

    /// The model that the tool fits when it is given none. It takes its terms from the table.
    let byDefault = Model.Default

    /// The paper's F, G, W and γ for one step.
    let matrices (observation: float seq) (transition: float[,]) (stateVariance: float[,]) (gamma: float) =
        StepMatrices(observation, transition, stateVariance, gamma)

    /// From a name for each state, and the matrices of every step. A list of one holds throughout.
    let ofSteps (stateNames: string seq) (steps: StepMatrices seq) = Model.FromSteps(steps, stateNames)

    /// Reads a model file.
    let read (path: string) = ModelFile.Read path

    /// As read, with a refusal as its messages.
    let tryRead (path: string) = attempt (fun () -> read path)

    /// From the text of a model file.
    let parse (json: string) = ModelFile.Parse json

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

    /// As the factor model, with this prior for the typical variance of a category's noise.
    let withNoiseVariance (prior: Prior) (model: Model) = model.WithFactors(scale = prior)

    /// As the paper's model, with this prior for Σ.
    let withCovariancePrior (prior: CovariancePrior) (model: Model) = model.WithCovariancePrior prior

    /// As the paper's model, with C₀ = variance × I for the components that have none of their own.
    let withInitialVariance (variance: float) (model: Model) = model.WithInitialVariance variance

    /// As the paper's model, with M₀ (Q × P) and C₀ (Q × Q) for one series, or with None for all.
    let withInitialState (series: string option) (mean: float[,]) (variance: float[,]) (model: Model) =
        model.WithInitialState(mean, variance, Option.toObj series)

    /// With raw matrices for one series.
    let withSteps (series: string) (steps: StepMatrices seq) (model: Model) = model.WithSteps(series, steps)

    /// Draws parameters, states and counts from the prior, on a regular grid.
    let simulate (simulating: Simulating) (model: Model) =
        model.Simulate(Simulating.toOptions simulating)

    /// Draws a table from the prior, with the times, covariates and totals of another.
    let simulateLike (seed: int64) (design: CountTable) (model: Model) = model.SimulateLike(design, seed)

    /// Compares a table with tables that the prior would give.
    let checkPrior (model: Model) (counts: CountTable) = model.CheckPrior counts

    /// Scores forecasts of each later sample from the earlier ones.
    let scoreWith (scoring: Scoring) (model: Model) (counts: CountTable) =
        let sampling = scoring.Sampling

        Words.refusing (fun () ->
            model.ScoreForecasts(counts, Scoring.toOptions scoring, Sampling.progress sampling, sampling.Cancellation))

    /// As scoreWith, with the default settings.
    let score (model: Model) (counts: CountTable) = scoreWith Scoring.defaults model counts

    /// Scores several named models, and gives each one's difference from the best with its standard error.
    let compareWith (scoring: Scoring) (models: (string * Model) seq) (counts: CountTable) =
        ScoreComparison.Of [ for name, model in models -> struct (name, scoreWith scoring model counts) ]

    /// As compareWith, with the default settings.
    let compare (models: (string * Model) seq) (counts: CountTable) =
        compareWith Scoring.defaults models counts
