// Hundreds of categories in bulk: one model for each of several sites, on all cores.
#load "load.fsx"

open System
open Fenrir.FSharp

let taxa = [| for taxon in 1..200 -> $"taxon{taxon}" |]

// Twelve samples of 20,000 reads. Every taxon wanders, and one blooms.
let survey (bloom: string) =
    let random = Random 1
    let abundances = Array.init taxa.Length (fun rank -> 1.0 / float (rank + 1))

    let sample _ =
        for place, taxon in Array.indexed taxa do
            let growth = if taxon = bloom then 0.4 else random.NextDouble() - 0.5
            abundances[place] <- abundances[place] * exp growth

        let ends = Array.scan (+) 0.0 abundances
        let counts = Array.zeroCreate<int> taxa.Length

        for _ in 1..20_000 do
            let place = ~~~Array.BinarySearch(ends, random.NextDouble() * Array.last ends) - 1
            counts[place] <- counts[place] + 1

        counts

    Counts.ofArrays taxa (Seq.init 12 sample)

// From a file with a column of sites, this is: "counts.csv" |> Groups.read "site" (Layout.byTime "week")
let sites =
    Groups.ofTables
        [
            "lake", survey "taxon10"
            "marsh", survey "taxon20"
            "pond", survey "taxon30"
        ]

// Only what this returns is kept of a fit, so memory does not grow with the sites.
let clearestRise _ fit =
    fit
    |> Fit.signal
    |> Draws.change (Time.ofNumber 1) (Time.ofNumber 12)
    |> Draws.summarize
    |> Summary.estimates
    |> Array.maxBy _.Lower

// A short run keeps this example quick. Fit.each goes on until each fit has converged.
let short = { Sampling.defaults with Draws = Some 400; Warmup = Some 150 }

// For the tool's tables and report, use: sites |> Folder.writeEach "sites" Model.byDefault
for site, result in sites |> Fit.eachWith short clearestRise Model.byDefault do
    match result with
    | Ok rise -> printfn $"{site}: {rise.Name} rose most clearly, by %.1f{rise.Mean} in its log-ratio"
    | Error messages -> printfn $"{site} failed: {messages.Head}"
