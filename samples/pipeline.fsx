// From a file to an answer: did the front-seat belt law of February 1983 lower front-seat casualties against rear?
#load "load.fsx"

open Fenrir.FSharp

let fit =
    __SOURCE_DIRECTORY__ + "/data/seatbelts.csv"
    |> Counts.read { Layout.byTime "month" with Ignore = [ "law"; "petrol_price" ] }
    |> Fit.sample (Model.create [ level; season 12 2; shiftAt "1983-02" "law" ])
    |> Fit.converged

printfn $"{Fit.diagnose fit}\n\n{Fit.check fit}\n"

// Any function of a composition has draws, and so a band.
let chartFile =
    System.IO.Path.Combine(System.IO.Path.GetTempPath(), "diversity.html")

fit
|> Fit.proportions
|> Draws.mapAs "diversity" shannon
|> Draws.summarize
|> Chart.bands
|> Chart.save chartFile

printfn $"The diversity of casualties is charted in {chartFile}."

fit
|> Fit.forecast 12
|> Fit.proportions
|> Draws.ratio "front" "rear"
|> Draws.summarize
|> Summary.last "front / rear"
|> printfn "A year on, %O"

fit
|> Fit.effect "law"
|> Draws.balance [ "front" ] [ "rear" ]
|> Draws.summarize
|> Summary.single
|> printfn "The law's effect on %O"
