namespace Fenrir.FSharp

open System
open Fenrir

/// The library's messages, with settings named as this package names them.
module internal Words =
    let private nameOf setting =
        match setting with
        | Setting.ExactMethod -> "Fit.sample"
        | Setting.FullCovariance -> "Model.withFullCovariance"
        | Setting.SimulateLike -> "Model.simulateLike"
        | Setting.EveryStep -> "Fit.everyStep"
        | Setting.Covariates -> "Fit.forecastGiven"
        | Setting.Where -> "Counts.filter"
        | Setting.Out -> "the path"
        | Setting.Each -> "the column of Groups.read"
        | Setting.Top -> "Layout.Top"
        | Setting.SeriesColumn -> "Layout.Series"
        | Setting.Covariate -> "Layout.Covariates"
        | Setting.WhereColumn -> "Layout.Where"
        | _ when setting >= Setting.Time && setting <= Setting.Accept -> $"Layout.{setting}"
        | _ -> string setting

    let settings =
        SettingWords(fun setting value ->
            match value with
            | null -> nameOf setting
            | given -> $"{nameOf setting} = {given}")

    let messages (all: Message seq) =
        [| for message in all -> message.In settings |]

    /// Runs some work whose refusals are likely to name a setting.
    let refusing (work: unit -> 'T) =
        try
            work ()
        with :? InputException as refusal ->
            raise (refusal.In settings)

/// Failures as values.
[<AutoOpen>]
module Attempts =
    /// Runs any of the package's work. Bad input, a fit that does not converge and arithmetic that breaks down give
    /// their messages, each with its code. A cancellation, or a failure to write, is still an exception.
    let attempt (work: unit -> 'T) : Result<'T, Message list> =
        try
            Ok(work ())
        with
        | :? InputException as refusal -> Error [ refusal.In(Words.settings).Refusal ]
        | :? NotConvergedException as unconverged ->
            unconverged.Fit.Dispose()
            Error(List.ofArray (Words.messages unconverged.Failures))
        | :? ArithmeticException as breakdown -> Error [ Message("failed", Severity.Error, "", breakdown.Message, "") ]
