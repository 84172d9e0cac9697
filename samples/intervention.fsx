// Did the front-seat belt law of February 1983 lower front-seat casualties against rear-seat ones?
#load "load.fsx"

open Fenrir.FSharp

let law = shiftAt "1983-02" "law"
let model = Model.create [ level; season 12 2; law ]
let fit = Load.seatbelts |> Fit.sample model
printfn $"{fit}\n"

let effect =
    fit
    |> Fit.effectIn (Coordinates.against "rear") "law"
    |> Draws.summarize
    |> Summary.last "front"

printfn
    $"The law multiplied front against rear by %.2f{exp effect.Median} (%.2f{exp effect.Lower} to %.2f{exp effect.Upper}).\n"

Load.seatbelts
|> Model.compare [ "with the season", model; "without it", Model.create [ level; law ] ]
|> printfn "%O"
