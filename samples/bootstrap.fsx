// The paper's method on any table and model file:
//   dotnet fsi samples/bootstrap.fsx COUNTS TIME_COLUMN SERIES_COLUMN MODEL_FILE
// With no arguments it runs on simulated counts.
#load "load.fsx"

open Fenrir
open Fenrir.IO

let model, counts =
    match fsi.CommandLineArgs with
    | [| _; table; time; series; modelFile |] -> ModelFile.Read modelFile, CountFile.Read(table, time, series)
    | _ ->
        let model =
            Model.Of(Component.Level 0.15).WithInitialVariance(1).WithCovariancePrior(CovariancePrior.Identity 1.0)

        model, model.Simulate(SimulationOptions(Series = 4, Depth = 50000)).Counts

let posterior = model.Bootstrap(counts, BootstrapOptions(Draws = 2000))
printfn $"{posterior}\n{posterior.States(posterior.StateNames[0]).Summarize()}"
