namespace Fenrir.FSharp

open Fenrir
open Fenrir.IO

/// Named tables that are to be fitted apart, by Fit.each or Folder.writeEach.
[<RequireQualifiedAccess>]
module Groups =
    /// Reads a file once, with a group for each value of a column. One whose rows are refused stops no other.
    let read (column: string) (layout: Layout) (path: string) =
        Words.refusing (fun () ->
            Seq.toArray (CountFile.ReadEach(path, column, Option.toObj layout.Time, options = Layout.toOptions layout)))

    /// From names and tables.
    let ofTables (tables: (string * CountTable) seq) =
        [| for name, counts in tables -> CountGroup(name, counts) |]

    /// A group for each name that a function gives the samples of a table.
    let by (name: CountRow -> string) (counts: CountTable) = Seq.toArray (counts.GroupBy name)

    /// A group for each series of a table.
    let bySeries (counts: CountTable) = by _.Occasion.Series counts

    /// A group for each value of a covariate, which the groups then no longer have.
    let byCovariate (covariate: string) (counts: CountTable) =
        Seq.toArray (counts.GroupByCovariate covariate)

    /// A group's name.
    let name (group: CountGroup) = group.Name

    /// A group's table, or why its rows were refused.
    let counts (group: CountGroup) =
        match group.Counts with
        | null -> Error(List.ofArray (Words.messages (Option.toList (Option.ofObj group.Refusal))))
        | table -> Ok table

    let internal outcome (value: unit -> 'T) (result: GroupResult) : string * Result<'T, Message list> =
        let errors =
            result.Messages |> Seq.filter (fun message -> message.Severity = Severity.Error)

        result.Name,
        if result.Succeeded then
            Ok(value ())
        else
            Error(List.ofArray (Words.messages errors))

    let internal fit (method: FitOptions) sampling (take: string -> Posterior -> 'T) (model: Model) groups =
        let progress = Sampling.progress sampling

        let results =
            Words.refusing (fun () -> model.FitEach<'T>(groups, take, method, progress, sampling.Cancellation))

        [| for result in results -> outcome (fun () -> result.Value) result |]
