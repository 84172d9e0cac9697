namespace Fenrir.FSharp

open System
open System.Threading
open System.Threading.Tasks
open Fenrir

/// Long work as an Async, on a thread of its own so that it blocks none of the pool's. Cancelling the Async stops it.
[<RequireQualifiedAccess>]
module Background =
    /// Async.AwaitTask would wrap a refusal in an AggregateException.
    let internal await (start: CancellationToken -> Task<'T>) =
        async {
            let! token = Async.CancellationToken
            let started = start token

            do!
                started.ContinueWith(Action<Task>(ignore), TaskScheduler.Default)
                |> Async.AwaitTask

            if token.IsCancellationRequested then
                do! Async.FromContinuations(fun (_, _, cancelled) -> cancelled (OperationCanceledException token))

            return Words.refusing (fun () -> started.GetAwaiter().GetResult())
        }

    /// Any work, which is given the token that should stop it.
    let run (work: CancellationToken -> 'T) =
        await (fun token ->
            Task.Factory.StartNew(
                (fun () -> work token),
                token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            ))

    /// Any work that takes settings, which either their own token or that of the Async stops.
    let runWith (sampling: Sampling) (work: Sampling -> 'T) =
        run (fun token ->
            use either =
                CancellationTokenSource.CreateLinkedTokenSource(token, sampling.Cancellation)

            work { sampling with Cancellation = either.Token })

    /// Fit.sampleWith.
    let sampleWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        runWith sampling (fun linked -> Fit.sampleWith linked model counts)

    /// Fit.sample.
    let sample (model: Model) (counts: CountTable) =
        sampleWith Sampling.defaults model counts

    /// Fit.bootstrapWith.
    let bootstrapWith (sampling: Sampling) (model: Model) (counts: CountTable) =
        runWith sampling (fun linked -> Fit.bootstrapWith linked model counts)

    /// Fit.refitWith.
    let refitWith (sampling: Sampling) (counts: CountTable) (earlier: Posterior) =
        runWith sampling (fun linked -> Fit.refitWith linked counts earlier)

    /// Fit.refit.
    let refit (counts: CountTable) (earlier: Posterior) =
        refitWith Sampling.defaults counts earlier

    /// Model.scoreWith.
    let scoreWith (scoring: Scoring) (model: Model) (counts: CountTable) =
        runWith scoring.Sampling (fun linked -> Model.scoreWith { scoring with Sampling = linked } model counts)

    /// Fit.diagnose.
    let diagnose (fit: Posterior) =
        await (fun token -> fit.DiagnoseAsync token)

    /// Fit.check.
    let check (fit: Posterior) =
        await (fun token -> fit.CheckAsync(cancellation = token))

    /// Fit.forecast.
    let forecast (steps: int) (fit: Posterior) =
        await (fun token -> fit.ForecastAsync(steps, cancellation = token))

    /// Fit.predict.
    let predict (occasions: Occasion seq) (fit: Posterior) =
        await (fun token -> fit.PredictAsync(occasions, cancellation = token))

    /// Draws.summarize.
    let summarize (draws: Draws) =
        await (fun token -> draws.SummarizeAsync token)

    /// Trackers.ofFit.
    let trackers (fit: Posterior) =
        await (fun token -> fit.TrackManyAsync token)
