// Fit the years up to 1981, then watch each later month arrive. The law shows up as a surprise.
#load "load.fsx"

open Fenrir

let start = TimePoint.Parse "1982-01"
let history = Load.seatbelts.Where(fun row -> row.Occasion.Time < start)

let tracker =
    Model.Of(Component.Level(), Component.Season(period = 12, harmonics = 2)).Sample(history).Track()

for row in Load.seatbelts.Rows |> Seq.skip history.Rows.Length do
    let report = tracker.Observe row

    if report.Score.PValue < 0.01 then
        printfn $"{report}"
