// A year's forecast, under two prices of petrol.
#load "load.fsx"

open Fenrir.FSharp

let fit =
    Load.seatbelts
    |> Fit.sample (Model.create [ level; season 12 2; regression "law"; regression "petrol_price" ])

printfn $"{Fit.diagnose fit}"

let january, august = Time.parse "1985-01", Time.parse "1985-08"

let inAugust draws =
    draws |> Draws.summarize |> Summary.at "rear" "1" august

for price in [ 0.10; 0.14 ] do
    let months =
        List.replicate 12 (Covariates.ofNumbers [ "law", 1.0; "petrol_price", price ])

    let forecast = fit |> Fit.forecastGiven months
    let share = forecast |> Fit.proportions |> inAugust
    let count = forecast |> Prediction.counts 2500L |> inAugust
    let rise = forecast |> Fit.probabilityOfRise "rear" "1" january august

    printfn
        $"At {price}, in August 1985 {share}; of 2,500 casualties, {count}. It is up on January with probability %.2f{rise}."
