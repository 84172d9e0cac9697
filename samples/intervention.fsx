// Did the front-seat belt law of February 1983 lower front-seat casualties against rear-seat ones?
#load "load.fsx"

open Fenrir

let law = Component.LevelShift("1983-02", name = "law")

let model =
    Model.Of(Component.Level(), Component.Season(period = 12, harmonics = 2), law)

let posterior = model.Sample(Load.seatbelts)
printfn $"{posterior}\n"

let effect =
    posterior.States("law", Coordinates.AlrAgainst "rear").Summarize().Last "front"

printfn
    $"The law multiplied front against rear by %.2f{exp effect.Median} (%.2f{exp effect.Lower} to %.2f{exp effect.Upper}).\n"

printfn $"With the season:\n{model.ScoreForecasts Load.seatbelts}"
printfn $"Without it:\n{Model.Of(Component.Level(), law).ScoreForecasts Load.seatbelts}"
