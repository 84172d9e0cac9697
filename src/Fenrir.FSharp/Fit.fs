namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// Fitting a model, and the draws that a fit or a forecast holds. Log-ratios are centred unless a reference is named.
[<RequireQualifiedAccess>]
module Fit =
    /// Draws from the exact posterior. Unless Draws is given, a fit that does not converge raises
    /// NotConvergedException. Nothing is printed: read Fit.messages.
    let sampleWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        model.Sample(counts, Sampling.toExact sampling, Sampling.progress sampling, sampling.Cancellation)

    /// As sampleWith, with the default settings.
    let sample (model: Model) (counts: CountTable) =
        sampleWith Sampling.defaults model counts

    /// Draws from the paper's approximate posterior, which is sound only for deep counts with few zeros.
    let bootstrapWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        model.Bootstrap(counts, Sampling.toBootstrap sampling, Sampling.progress sampling, sampling.Cancellation)

    /// As bootstrapWith, with the default settings.
    let bootstrap (model: Model) (counts: CountTable) =
        bootstrapWith Sampling.defaults model counts

    /// Whether the fit can be trusted, with the figures behind that.
    let diagnose (fit: Posterior) = fit.Diagnose()

    /// All that there is to say of the table, the model and the draws, worst first.
    let messages (fit: Posterior) = Seq.toArray (fit.Diagnose().Messages)

    /// What is wrong with the fit and what to do about it. Empty for a sound one.
    let warnings (fit: Posterior) = Seq.toArray (fit.Diagnose().Warnings)

    /// The fit itself if it has converged. Otherwise it raises an InvalidOperationException that says what to do.
    let converged (fit: Posterior) =
        if fit.Diagnose().Converged then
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

    /// One state, such as "level" or "slope".
    let state (name: string) (fit: Trajectories) = fit.States name

    /// Each category's growth advantage over another in a length of time, such as "1w".
    let growth (per: string) (reference: string) (fit: Trajectories) =
        fit.Growth(TimeStep.Parse per, Coordinates.AlrAgainst reference)

    /// Every constant effect: of a covariate, a shift or a drift.
    let effects (fit: Posterior) = Seq.toArray (fit.Effects())

    /// The draws of the one effect of this name. If series have their own, choose among Fit.effects.
    let effect (name: string) (fit: Posterior) = fit.Effect(name).Draws

    /// Draws for so many steps after each series' last time.
    let forecast (steps: int) (fit: Posterior) = fit.Forecast steps

    /// Draws at any occasions, each with the covariates that the model needs.
    let predict (occasions: Occasion seq) (fit: Posterior) = fit.Predict occasions

    /// Draws of every series at the same times, so that they can be compared.
    let atTimes (times: TimePoint seq) (fit: Posterior) = fit.AtTimes times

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
