// A year's forecast, under two prices of petrol.
#load "load.fsx"

open Fenrir

let model =
    Model.Of(
        Component.Level(),
        Component.Season(period = 12, harmonics = 2),
        Component.Regression "law",
        Component.Regression "petrol_price"
    )

let posterior = model.Sample(Load.seatbelts)
printfn $"{posterior.Diagnose()}"

for price in [ 0.10; 0.14 ] do
    let months =
        List.replicate 12 (Covariates.None.With("law", 1.0).With("petrol_price", price))

    let forecast = posterior.Forecast(steps = 12, covariates = months)
    let share = forecast.Proportions().Summarize().At("rear", "1985-08")
    let count = forecast.Counts(depth = 2500).Summarize().At("rear", "1985-08")
    let rise = forecast.ProbabilityOfRise("rear", "1985-01", "1985-08")

    printfn
        $"At {price}, in August 1985 {share}; of 2,500 casualties, {count}. It is up on January with probability %.2f{rise}."
