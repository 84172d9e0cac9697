namespace Fenrir.FSharp

open Fenrir
open Fenrir.Charts

/// What a folder holds. Start from Writing.defaults, and change it with `with`: later releases may add fields.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type Writing =
    {
        /// The log-ratios of the tables and the report.
        Coordinates: Coordinates
        /// The share of the changed categories that may be wrong.
        FalseSignRate: float
        /// The time over which growth is given, such as "1d". By default a week, or 1 for plain numbers.
        GrowthPer: string option
        /// Whether the tables have every step, and not only the samples' times.
        EveryStep: bool
        /// Whether to leave out report.html.
        NoReport: bool
        /// Whether to leave out the saved fit, which later commands need.
        NoSave: bool
        /// Whether to write only the saved fit, the parameters and run.json.
        NoTables: bool
    }

/// Settings to start from.
[<RequireQualifiedAccess>]
module Writing =
    /// The library's defaults.
    let defaults: Writing =
        let usual = FolderOptions()

        {
            Coordinates = usual.Coordinates
            FalseSignRate = usual.FalseSignRate
            GrowthPer = None
            EveryStep = usual.EveryStep
            NoReport = usual.NoReport
            NoSave = usual.NoSave
            NoTables = usual.NoTables
        }

    let internal toOptions (writing: Writing) =
        FolderOptions(
            Coordinates = writing.Coordinates,
            FalseSignRate = writing.FalseSignRate,
            GrowthPer = Option.toObj (Option.map TimeStep.Parse writing.GrowthPer),
            EveryStep = writing.EveryStep,
            NoReport = writing.NoReport,
            NoSave = writing.NoSave,
            NoTables = writing.NoTables,
            SettingWords = Words.settings
        )

/// The folder that the tool writes: tables, report, saved fit and run.json.
[<RequireQualifiedAccess>]
module Folder =
    /// Writes the folder of a fit. An earlier result in it is replaced once the new one is complete.
    let writeWith (writing: Writing) (path: string) (fit: Posterior) =
        ResultFolder.Write(fit, path, Writing.toOptions writing)

    /// As writeWith, with all files.
    let write (path: string) (fit: Posterior) = writeWith Writing.defaults path fit

    let private verdicts (write: unit -> #seq<GroupResult>) =
        [|
            for result in Words.refusing write -> Groups.outcome (fun () -> result.Outcome.Value) result
        |]

    let private writeGroups (method: FitOptions) sampling writing path model groups =
        let options, progress = Writing.toOptions writing, Sampling.progress sampling

        verdicts (fun () ->
            ResultFolder.WriteEach(model, groups, path, method, options, progress, sampling.Cancellation))

    /// Fits each group apart as Fit.eachWith does, writes one folder of all, and gives each group's verdict. If it is
    /// interrupted, the same call goes on where it stopped.
    let writeEachWith (sampling: Sampling) (writing: Writing) (path: string) (model: Model) (groups: CountGroup seq) =
        writeGroups (Sampling.toExact sampling) sampling writing path model groups

    /// As writeEachWith, with the default settings.
    let writeEach (path: string) (model: Model) (groups: CountGroup seq) =
        writeEachWith Sampling.defaults Writing.defaults path model groups

    /// As writeEachWith, with the model of an earlier folder of groups, and with each group starting from its fit there.
    let refitEachWith
        (sampling: Sampling)
        (writing: Writing)
        (path: string)
        (earlier: string)
        (groups: CountGroup seq)
        =
        let method, options = Sampling.toExact sampling, Writing.toOptions writing
        let progress = Sampling.progress sampling

        verdicts (fun () ->
            ResultFolder.RefitEach(earlier, groups, path, method, options, progress, sampling.Cancellation))

    /// As refitEachWith, with the default settings.
    let refitEach (path: string) (earlier: string) (groups: CountGroup seq) =
        refitEachWith Sampling.defaults Writing.defaults path earlier groups

    /// As writeEachWith, by the paper's bootstrap.
    let writeBootstrapEachWith
        (sampling: Sampling)
        (writing: Writing)
        (path: string)
        (model: Model)
        (groups: CountGroup seq)
        =
        writeGroups (Sampling.toBootstrap sampling) sampling writing path model groups
