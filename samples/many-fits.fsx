// One model, many tables, all at once. Each fit gets one thread, so the cores are shared between fits.
#load "load.fsx"

open Fenrir.FSharp

let truth variance =
    Model.create [ level |> withVariance (Prior.fixedAt variance) ]
    |> Model.withInitialVariance 5
    |> Model.withCovariancePrior (CovariancePrior.exchangeable (Prior.fixedAt 0.3))

let fit (seed: int, variance: float) =
    use posterior =
        truth variance
        |> Model.simulate { Simulating.defaults with Categories = 8; Steps = 200; Seed = seed }
        |> Simulation.counts
        |> Fit.sampleWith { Sampling.defaults with Threads = 1 } Model.byDefault

    variance, posterior |> Fit.parameters |> Draws.summarize |> Summary.last "level.variance", Fit.isConverged posterior

for variance, estimate, converged in [| 0.02; 0.05; 0.1; 0.2; 0.5; 1.0 |] |> Array.indexed |> Array.Parallel.map fit do
    printfn $"true {variance}; {estimate}; converged: {converged}"
