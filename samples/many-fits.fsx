// One model, many tables, all at once. Each fit gets one thread, so the cores are shared between fits.
#load "load.fsx"

open Fenrir

let truth variance =
    Model
        .Of(Component.Level(Prior.Fixed variance))
        .WithInitialVariance(5)
        .WithCovariancePrior(CovariancePrior.Exchangeable 0.3)

let fit (seed: int, variance: float) =
    let counts =
        (truth variance).Simulate(SimulationOptions(Categories = 8, Steps = 200, Seed = seed)).Counts

    let posterior = Model.Default.Sample(counts, SampleOptions(Threads = 1))
    variance, posterior.Parameters().Summarize().Last "level.variance", posterior.Diagnose().Converged

for variance, estimate, converged in [| 0.02; 0.05; 0.1; 0.2; 0.5; 1.0 |] |> Array.indexed |> Array.Parallel.map fit do
    printfn $"true {variance}; {estimate}; converged: {converged}"
