namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// Fitting a model, and the draws that a fit or a forecast holds. Log-ratios are centred, except from the
/// functions that take coordinates or a reference.
[<RequireQualifiedAccess>]
module Fit =
    /// Draws from the exact posterior. Unless Draws is given, a fit that does not converge raises
    /// NotConvergedException. Nothing is printed: read Fit.messages.
    let sampleWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        Words.refusing (fun () ->
            model.Sample(counts, Sampling.toExact sampling, Sampling.progress sampling, sampling.Cancellation))

    /// As sampleWith, with the default settings.
    let sample (model: Model) (counts: CountTable) =
        sampleWith Sampling.defaults model counts

    /// Draws from the paper's approximate posterior, which is sound only for deep counts with few zeros.
    let bootstrapWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        Words.refusing (fun () ->
            model.Bootstrap(counts, Sampling.toBootstrap sampling, Sampling.progress sampling, sampling.Cancellation))

    /// As bootstrapWith, with the default settings.
    let bootstrap (model: Model) (counts: CountTable) =
        bootstrapWith Sampling.defaults model counts

    /// As sampleWith, with a refusal or a failure to converge as its messages.
    let trySampleWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        attempt (fun () -> sampleWith sampling model counts)

    /// As trySampleWith, with the default settings.
    let trySample (model: Model) (counts: CountTable) =
        trySampleWith Sampling.defaults model counts

    /// As bootstrapWith, with a refusal or a failure to converge as its messages.
    let tryBootstrapWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        attempt (fun () -> bootstrapWith sampling model counts)

    /// As tryBootstrapWith, with the default settings.
    let tryBootstrap (model: Model) (counts: CountTable) =
        tryBootstrapWith Sampling.defaults model counts

    /// Fits an earlier fit's model to a table that has changed, with chains that start from that fit.
    let refitWith (sampling: Sampling) (counts: CountTable) (earlier: Posterior) =
        Words.refusing (fun () ->
            earlier.Refit(counts, Sampling.toExact sampling, Sampling.progress sampling, sampling.Cancellation))

    /// As refitWith, with the default settings.
    let refit (counts: CountTable) (earlier: Posterior) =
        refitWith Sampling.defaults counts earlier

    /// As refitWith, with a refusal or a failure to converge as its messages.
    let tryRefitWith (sampling: Sampling) (counts: CountTable) (earlier: Posterior) =
        attempt (fun () -> refitWith sampling counts earlier)

    /// As tryRefitWith, with the default settings.
    let tryRefit (counts: CountTable) (earlier: Posterior) =
        tryRefitWith Sampling.defaults counts earlier

    /// The table as it was fitted.
    let counts (fit: Posterior) = fit.Counts

    /// The model as it was fitted, with its defaults and any added terms.
    let model (fit: Posterior) = fit.Model

    /// That model with every parameter fixed at what was learned.
    let fittedModel (fit: Posterior) = fit.FittedModel()

    /// For a bootstrap about the mode: how the search for it went.
    let modeSearch (fit: Posterior) = Option.ofNullable fit.Mode

    /// The categories.
    let categories (fit: Trajectories) = Seq.toArray fit.Categories

    /// The names that Fit.state takes.
    let stateNames (fit: Trajectories) = Seq.toArray fit.StateNames

    /// The names that Fit.contribution takes.
    let componentNames (fit: Trajectories) = Seq.toArray fit.ComponentNames

    /// Whether the fit can be trusted, with the figures behind that.
    let diagnose (fit: Posterior) = fit.Diagnose()

    /// All that there is to say of the table, the model and the draws, worst first.
    let messages (fit: Posterior) =
        Words.messages (fit.Diagnose().Messages)

    /// What is wrong with the fit and what to do about it. Empty for a sound one.
    let warnings (fit: Posterior) =
        Seq.toArray (fit.Diagnose().WarningsIn Words.settings)

    /// Whether the fit has converged.
    let isConverged (fit: Posterior) = fit.Diagnose().Converged

    /// The fit itself if it has converged, and otherwise what is wrong with it.
    let tryConverged (fit: Posterior) =
        if isConverged fit then
            Ok fit
        else
            Error
                [
                    for message in messages fit do
                        if message.Severity > Severity.Note then
                            message
                ]

    /// The fit itself if it has converged. Otherwise it raises an InvalidOperationException that says what to do.
    let converged (fit: Posterior) =
        if isConverged fit then
            fit
        else
            invalidOp (string (fit.Diagnose()))

    /// Compares the table with tables that the fit would give.
    let check (fit: Posterior) = fit.Check()

    /// The variances, dampings and scales.
    let parameters (fit: Posterior) = fit.Parameters()

    /// For the factor model: how unusual each sample is.
    let residuals (fit: Posterior) = Seq.toArray (fit.Residuals())

    /// The underlying composition.
    let proportions (fit: Trajectories) = fit.Proportions()

    /// The log-ratios without the noise of single samples.
    let signal (fit: Trajectories) = fit.Signal()

    /// As signal, in some coordinates.
    let signalIn (coordinates: Coordinates) (fit: Trajectories) = fit.Signal coordinates

    /// One state, such as "level" or "slope".
    let state (name: string) (fit: Trajectories) = fit.States name

    /// As state, in some coordinates.
    let stateIn (coordinates: Coordinates) (name: string) (fit: Trajectories) = fit.States(name, coordinates)

    /// A state one step before each series' first time.
    let initialStateIn (coordinates: Coordinates) (name: string) (fit: Posterior) = fit.InitialStates(name, coordinates)

    /// One component's part of the signal.
    let contribution (name: string) (fit: Trajectories) = fit.Contribution name

    /// As contribution, in some coordinates.
    let contributionIn (coordinates: Coordinates) (name: string) (fit: Trajectories) =
        fit.Contribution(name, coordinates)

    /// The log-ratios of each sample, with its noise (η).
    let logRatiosIn (coordinates: Coordinates) (fit: Posterior) = fit.LogRatios coordinates

    /// The covariance of a sample's noise (Σ).
    let covarianceIn (coordinates: Coordinates) (fit: Posterior) = fit.Covariance(coordinates).Entries

    /// Σ scaled to a unit diagonal.
    let correlationsIn (coordinates: Coordinates) (fit: Posterior) =
        fit.Covariance(coordinates).Correlations

    /// The composition, the states and Σ, summarised at once. With DeferStates, a bootstrap need not hold its draws.
    let summarizeIn (coordinates: Coordinates) (fit: Posterior) = fit.Summarize coordinates

    /// The probability that a category's share in a series is higher at a later time than at an earlier one.
    let probabilityOfRise
        (category: string)
        (series: string)
        (earlier: TimePoint)
        (later: TimePoint)
        (fit: Trajectories)
        =
        fit.ProbabilityOfRise(category, earlier, later, series)

    /// Each category's growth advantage over another in a length of time, such as "1w".
    let growth (per: string) (reference: string) (fit: Trajectories) =
        fit.Growth(TimeStep.Parse per, Coordinates.AlrAgainst reference)

    /// Each category's growth in a length of time, in some coordinates.
    let growthIn (coordinates: Coordinates) (per: string) (fit: Trajectories) =
        fit.Growth(TimeStep.Parse per, coordinates)

    /// Every constant effect: of a covariate, a shift or a drift.
    let effects (fit: Posterior) = Seq.toArray (fit.Effects())

    /// As effects, in some coordinates.
    let effectsIn (coordinates: Coordinates) (fit: Posterior) = Seq.toArray (fit.Effects coordinates)

    /// The draws of the one effect of this name. If series have their own, choose among Fit.effects.
    let effect (name: string) (fit: Posterior) = fit.Effect(name).Draws

    /// As effect, in some coordinates.
    let effectIn (coordinates: Coordinates) (name: string) (fit: Posterior) = fit.Effect(name, coordinates).Draws

    /// The categories that an effect changes, of which at most this share are expected to have the wrong sign or none.
    let changes (falseSignRate: float) (name: string) (fit: Posterior) =
        Seq.toArray (fit.Effect(name).Changes falseSignRate)

    /// Draws for so many steps after each series' last time.
    let forecast (steps: int) (fit: Posterior) =
        Words.refusing (fun () -> fit.Forecast steps)

    /// Draws for a step after each series' last time for each of these covariates.
    let forecastGiven (covariates: Covariates seq) (fit: Posterior) =
        let steps = Seq.toArray covariates
        fit.Forecast(steps.Length, steps)

    /// Draws at any occasions, each with the covariates that the model needs.
    let predict (occasions: Occasion seq) (fit: Posterior) = fit.Predict occasions

    /// Draws of every series at the same times, so that they can be compared.
    let atTimes (times: TimePoint seq) (fit: Posterior) = fit.AtTimes times

    /// Draws at the samples, and at every whole step between them.
    let everyStep (fit: Posterior) = fit.EveryStep()

    /// The same fit, with its results at these occasions.
    let withOccasions (occasions: Occasion seq) (fit: Posterior) = fit.WithOccasions occasions

    /// Follows a series on from its end, with a report for each sample. Each enumeration starts from the fit again.
    /// The rows of a table are matched to the fit's categories by name, and those of another series are refused.
    let track (series: string) (samples: CountRow seq) (fit: Posterior) =
        seq {
            let tracker = fit.Track series

            for sample in samples do
                yield tracker.Observe sample
        }

    /// Saves the fit in a file that every later release opens.
    let save (path: string) (fit: Posterior) = FitFile.Save(fit, path)

    /// Opens a saved fit, or the folder that the tool wrote one in.
    let load (path: string) = FitFile.Open path

    /// As load, with a refusal as its messages.
    let tryLoad (path: string) = attempt (fun () -> load path)

    /// Joins chains that were run apart.
    let merge (fits: Posterior seq) = Posterior.Merge fits

    /// Opens saved chains as one fit, with the threads, memory and cancellation of some settings.
    let loadWith (sampling: Sampling) (paths: string seq) =
        let options =
            LoadOptions(Threads = sampling.Threads, MemoryMegabytes = sampling.MemoryMegabytes)

        FitFile.Merge(paths, options, sampling.Cancellation)

    /// Fits each group apart, on all threads and with one step, and takes something from its name and its fit before
    /// the fit is disposed of. A group that is refused or does not converge gives its messages, and stops no other.
    let eachWith (sampling: Sampling) (take: string -> Posterior -> 'T) (model: Model) (groups: CountGroup seq) =
        Groups.fit (Sampling.toExact sampling) sampling take model groups

    /// As eachWith, with the default settings.
    let each (take: string -> Posterior -> 'T) (model: Model) (groups: CountGroup seq) =
        eachWith Sampling.defaults take model groups

    /// As eachWith, by the paper's bootstrap.
    let bootstrapEachWith
        (sampling: Sampling)
        (take: string -> Posterior -> 'T)
        (model: Model)
        (groups: CountGroup seq)
        =
        Groups.fit (Sampling.toBootstrap sampling) sampling take model groups
