// Fit the years up to 1981, then watch each later month arrive. The law shows up as a surprise.
#load "load.fsx"

open Fenrir.FSharp

let isHistory row =
    CountRow.time row < Time.parse "1982-01"

let later = Load.seatbelts |> Counts.rows |> Array.filter (not << isHistory)

Load.seatbelts
|> Counts.filter isHistory
|> Fit.sample (Model.create [ level; season 12 2 ])
|> Fit.track "1" later
|> Seq.filter (fun report -> report.Score.PValue < 0.01)
|> Seq.iter (printfn "%O")
