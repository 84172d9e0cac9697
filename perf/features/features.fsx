// The manual's functions from F# Interactive, under the names of CSharpFeatures.cs. perf/features/run starts this.
#load "../../samples/load.fsx"
#r "../../artifacts/bin/Fenrir.Benchmarks/release/Fenrir.Benchmarks.dll"

open Fenrir.Benchmarks
open Fenrir.FSharp

let single = { Sampling.defaults with Threads = 1 }
let short = { single with Draws = Some 100; Warmup = Some 50; Chains = Some 1 }

let feature (name: string) (work: FeatureInput -> 'T) =
    struct (name, System.Action<FeatureInput>(work >> ignore))

let ofShares name derive =
    feature name (fun x -> x.Shares |> derive x |> Draws.summarize)

let load (x: FeatureInput) name = Fit.loadWith single [ x.PathOf name ]

let layout = { Layout.byTime "t" with Series = [ "s" ]; Covariates = [ "arm" ] }

let features =
    [
        feature "table: read" (fun x -> x.PathOf "counts.csv" |> Counts.read layout)
        feature "table: write" (fun x -> x.Counts |> Counts.write (x.PathOf "out.csv"))
        feature "table: from rows" (fun x -> Counts.rows x.Counts |> Counts.ofRows (Counts.categories x.Counts))
        feature "table: from records" (fun x ->
            Counts.rows x.Counts
            |> Seq.collect (fun row -> Seq.zip row.Categories row.Counts |> Seq.map (fun cell -> row.Occasion, cell))
            |> Counts.ofRecords fst (snd >> fst) (snd >> snd))
        feature "table: select, pool, top" (fun x ->
            x.Counts
            |> Counts.select (Counts.categories x.Counts |> Array.tail)
            |> Counts.pool "pair" [ "c1"; "c2" ]
            |> Counts.top 4)
        feature "table: filter, add a covariate" (fun x ->
            x.Counts
            |> Counts.filter (fun row -> row.Total > 0L)
            |> Counts.withCovariate "x" (CountRow.total >> float))
        feature "table: revise" (fun x -> x.Counts |> Counts.revise (Counts.rows x.Counts))
        feature "model: simulate" (fun x -> x.Paper |> Model.simulateLike 1L x.Counts)
        feature "model: check the prior" (fun x -> x.Counts |> Model.checkPrior x.Paper)
        feature "model: sample" (fun x -> x.Counts |> Fit.sampleWith short x.Model)
        feature "model: bootstrap" (fun x -> x.Counts |> Fit.bootstrapWith { single with Draws = Some 200 } x.Paper)
        feature "model: fit the groups" (fun x ->
            Groups.bySeries x.Counts
            |> Fit.bootstrapEachWith { single with Draws = Some 200 } (fun _ _ -> ()) x.Paper)
        feature "model: score" (fun x ->
            x.Counts
            |> Model.scoreWith { Scoring.defaults with Sampling = short; Fits = 1 } x.Model)
        feature "paper: mode" (fun x -> x.Counts |> Density.create x.Paper |> Density.findMode)
        feature "paper: gradient" (fun x -> x.Density |> Density.gradient x.Eta)
        feature "paper: filter, smooth" (fun x ->
            [
                for pass in [ Density.filter; Density.smooth ] -> x.Density |> pass x.Eta |> Moments.means
            ])
        feature "fit: refit" (fun x -> x.Fit |> Fit.refitWith short x.Counts)
        feature "fit: write the folder" (fun x ->
            load x "fit"
            |> Folder.writeWith { Writing.defaults with NoReport = true } (x.PathOf "written"))
        feature "fit: save" (fun x -> x.Fit |> Fit.save (x.PathOf "out.fenrir"))
        feature "fit: open" (fun x -> load x "fit")
        feature "fit: merge" (fun x -> Fit.merge [ load x "chain1"; load x "chain2" ])
        feature "fit: open, diagnose" (fun x -> load x "fit" |> Fit.diagnose)
        feature "fit: open, summarise the shares" (fun x -> load x "fit" |> Fit.proportions |> Draws.summarize)
        feature "fit: open, effects and changes" (fun x -> load x "fit" |> Fit.changes 0.05 "arm.drug")
        feature "fit: open, first tracker" (fun x -> load x "fit" |> Tracker.ofFit x.LastSeries)
        feature "fit: open, growth" (fun x -> load x "fit" |> Fit.growthIn Coordinates.clr "1" |> Draws.summarize)
        feature "fit: covariance" (fun x -> x.Fit |> Fit.correlationsIn Coordinates.clr |> Draws.summarize)
        feature "fit: open, residuals" (fun x -> load x "fit" |> Fit.residuals)
        feature "fit: open, fitted model" (fun x -> load x "fit" |> Fit.fittedModel)
        feature "fit: check" (fun x -> Fit.check x.Fit)
        feature "fit: forecast" (fun x -> x.Fit |> Fit.forecast 1 |> Prediction.counts 1000L |> Draws.summarize)
        feature "fit: at other times" (fun x -> x.Fit |> Fit.atTimes [ Time.ofNumber 1.5 ])
        feature "fit: every step" (fun x -> Fit.everyStep x.Fit)
        ofShares "draws: map" (fun _ -> Draws.map shannon)
        ofShares "draws: map with the time" (fun _ -> Draws.mapAt "x" (fun at row -> Time.toNumber at.Time * row[0]))
        ofShares "draws: map a path" (fun _ ->
            Draws.mapPath "x" (fun _ path -> path |> Array.maxBy Array.head |> Array.head))
        ofShares "draws: balance" (fun _ -> Draws.balance [ "c1" ] [ "c2"; "c3" ])
        ofShares "draws: change" (fun x -> Draws.change (Time.ofNumber 1) x.LastTime)
        ofShares "draws: difference" (fun x -> Draws.difference x.Treated x.Controls)
        feature "draws: probability above 0" (fun x -> x.Fit |> Fit.signal |> Draws.probabilityPositive)
        feature "draws: write" (fun x -> x.Shares |> Draws.select [ "c1" ] |> Draws.write (x.PathOf "out.csv"))
        feature "draws: each lookup" (fun x ->
            for at in x.Places do
                x.Shares |> Draws.at "c1" at.Series at.Time |> ignore)
        feature "summary: each lookup" (fun x ->
            for at in x.Places do
                x.Summary |> Summary.tryAt "c1" at.Series at.Time |> ignore)
        feature "summary: each last" (fun x ->
            for at in x.Places do
                x.Summary |> Summary.lastIn at.Series "c1" |> ignore)
        feature "summary: write" (fun x -> x.Summary |> Summary.write (x.PathOf "out.csv"))
        feature "tracker: each update" (fun x ->
            let tracker = x.Fit |> Tracker.ofFit x.LastSeries

            for row in x.Later do
                tracker
                |> Tracker.update row.Occasion.Time row.Occasion.Covariates (CountRow.counts row)
                |> ignore)
        feature "tracker: each report" (fun x -> x.Fit |> Fit.track x.LastSeries x.Later |> Seq.length)
        feature "tracker: save all" (fun x ->
            [
                for name in Counts.series x.Counts -> x.Fit |> Tracker.ofFit name |> Tracker.snapshot
            ]
            |> Tracker.save (x.PathOf "out.tracker"))
        feature "tracker: each report, in a set" (fun x ->
            let trackers = Trackers.ofFit x.Fit
            x.Later |> Array.map (fun row -> trackers |> Trackers.observe row))
        feature "chart: bands" (fun x -> x.Summary |> Chart.bands |> Chart.save (x.PathOf "out.html"))
        feature "chart: report" (fun x -> x.Fit |> Chart.report (x.PathOf "out.html"))
    ]

FeatureMeter.Run(features, Array.tail fsi.CommandLineArgs)
