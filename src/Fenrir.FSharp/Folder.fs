namespace Fenrir.FSharp

open Fenrir
open Fenrir.Charts

/// The folder that the tool writes: tables, report, saved fit and run.json.
[<RequireQualifiedAccess>]
module Folder =
    /// Writes the folder of a fit, with such options as FolderOptions(NoReport = true). An earlier result in it is
    /// replaced once the new one is complete.
    let writeWith (options: FolderOptions) (path: string) (fit: Posterior) = ResultFolder.Write(fit, path, options)

    /// As writeWith, with all files.
    let write (path: string) (fit: Posterior) = ResultFolder.Write(fit, path)
