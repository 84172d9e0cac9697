// Hundreds of categories in bulk: one model for each of several sites, on all cores.
#load "load.fsx"

open System
open Fenrir.FSharp

let taxa = [| for taxon in 1..200 -> $"taxon{taxon}" |]

// Twelve samples of 20,000 reads, in which one taxon blooms.
let survey (bloom: int) =
    let random = Random bloom

    let abundance week taxon =
        let growth = if taxon = bloom then 0.3 * float week else 0.0
        exp (growth + random.NextDouble()) / float taxon

    let sample week =
        let ends =
            Array.init taxa.Length (fun place -> abundance week (place + 1))
            |> Array.scan (+) 0.0

        let counts = Array.zeroCreate<int> taxa.Length

        for _ in 1..20_000 do
            let place = ~~~Array.BinarySearch(ends, random.NextDouble() * Array.last ends) - 1
            counts[place] <- counts[place] + 1

        counts

    Counts.ofArrays taxa (Seq.init 12 sample)

// From a file with a column of sites, this is: "counts.csv" |> Groups.read "site" (Layout.byTime "week")
let sites =
    Groups.ofTables [ "lake", survey 10; "marsh", survey 20; "pond", survey 30 ]

// Only what this returns is kept of a fit, so memory does not grow with the sites.
let clearestRise _ fit =
    fit
    |> Fit.signal
    |> Draws.change (Time.ofNumber 1) (Time.ofNumber 12)
    |> Draws.summarize
    |> Summary.estimates
    |> Array.maxBy _.Lower

// For the tool's tables and report, use Folder.writeEach "sites" in place of Fit.each clearestRise.
for site, result in sites |> Fit.each clearestRise Model.byDefault do
    match result with
    | Ok rise -> printfn $"{site}: {rise.Name} rose most clearly, by %.1f{rise.Mean} in its log-ratio"
    | Error messages -> printfn $"{site} failed: {messages.Head}"
