// Writes the simulated tables. It does not use the library, so the truth is not drawn from the models' own priors.
open System
open System.IO

let random = Random 1

let normal (sd: float) =
    sd
    * sqrt (-2.0 * log (1.0 - random.NextDouble()))
    * cos (Math.Tau * random.NextDouble())

let jitter sd =
    Array.map (fun logit -> logit + normal sd)

let multinomial depth (logits: float[]) =
    let bounds = logits |> Array.map exp |> Array.scan (+) 0.0 |> Array.tail
    let counts = Array.zeroCreate<int> logits.Length

    for _ in 1..depth do
        let point = random.NextDouble() * Array.last bounds
        let category = bounds |> Array.findIndex (fun bound -> point < bound)
        counts[category] <- counts[category] + 1

    String.Join(',', counts)

let write name header (rows: string list) =
    File.WriteAllText(Path.Combine(__SOURCE_DIRECTORY__, name), String.Join('\n', header :: rows) + "\n")

let baseline = [| 2.0; 1.5; 1.0; 0.5; 0.0; -0.5; -1.0; -1.5 |]
let drug = [| 0.0; -1.0; 0.0; 0.0; 1.5; 0.0; 0.0; 0.0 |]

write
    "trial.csv"
    "subject,arm,week,a,b,c,d,e,f,g,h"
    [
        for subject in 1..12 do
            let arm = if subject % 2 = 0 then "drug" else "control"

            let mutable level =
                jitter
                    0.3
                    (if arm = "drug" then
                         Array.map2 (+) baseline drug
                     else
                         baseline)

            for week in 1..6 do
                level <- jitter 0.1 level
                yield $"s{subject},{arm},{week},{multinomial 5000 (jitter 0.2 level)}"
    ]

let start = [| 0.0; -1.0; -6.0 |]
let growthPerDay = [| 0.0; 0.02; 0.1 |]

write
    "variants.csv"
    "place,date,old,steady,new"
    [
        for place, depth, days in [ "city", 400, 56; "town", 60, 56; "village", 4, 35 ] do
            let mutable offset = jitter 0.2 start

            for day in 0 .. days - 1 do
                offset <- jitter 0.02 offset

                let logits =
                    Array.map2 (fun logit growth -> logit + growth * float day) offset growthPerDay

                yield $"""{place},{DateOnly(2025, 1, 1).AddDays(day).ToString "O"},{multinomial depth logits}"""
    ]

let plantDiet month =
    let early = 2.0 * exp (-(((float month - 3.0) / 2.5) ** 2.0))
    [| 0.0; 0.0; early; 0.0; 0.0; -0.15 * float month; 0.0; 0.0 |]

let ageing = [| -0.15; 0.0; 0.05; 0.1; -0.05; 0.1; 0.0; 0.05 |]

write
    "cohort.csv"
    "subject,diet,month,a,b,c,d,e,f,g,h"
    [
        for subject in 1..24 do
            let diet = if subject % 2 = 0 then "plant" else "mixed"
            let lastMonth = if subject % 5 = 0 then 7 else 12
            let mutable level = jitter 0.3 baseline

            for month in 0..lastMonth do
                level <- jitter 0.08 level

                let logits =
                    (level, ageing, plantDiet month)
                    |||> Array.map3 (fun own slope effect ->
                        own + slope * float month + (if diet = "plant" then effect else 0.0))

                if random.NextDouble() > 0.25 then
                    yield $"s{subject},{diet},{month},{multinomial 5000 (jitter 0.25 logits)}"
    ]

let fibre week =
    [|
        0.0
        1.2 * (1.0 - 0.5 ** float week)
        0.0
        0.0
        -1.5 * 0.4 ** float week
        0.0
        0.0
        0.0
    |]

write
    "crossover.csv"
    "subject,phase,week,a,b,c,d,e,f,g,h"
    [
        for subject in 1..14 do
            let response = jitter 0.4 (Array.zeroCreate baseline.Length)
            let mutable level = jitter 0.4 baseline

            for week in 0..9 do
                level <- jitter 0.05 level
                let onFibre = (week < 5) = (subject % 2 = 0)

                let logits =
                    if onFibre then
                        Array.map3 (fun own extra effect -> own + extra + effect) level response (fibre (week % 5))
                    else
                        level

                let phase = if onFibre then "fibre" else "control"
                yield $"s{subject},{phase},{week},{multinomial 5000 (jitter 0.2 logits)}"
    ]

let taxa = [| for taxon in 1..200 -> $"taxon{taxon}" |]
let ranked = Array.init taxa.Length (fun rank -> -1.5 * log (float rank + 3.0))
let bloom = Array.IndexOf(taxa, "taxon30")

write
    "community.csv"
    ("day," + String.Join(',', taxa))
    [
        let mutable level = jitter 0.5 ranked

        for day in 1..40 do
            level <- jitter 0.1 level
            level[bloom] <- level[bloom] + 0.1

            // The taxa fall into three guilds, whose members rise and fall together.
            let guilds = jitter 0.3 (Array.zeroCreate 3)
            let logits = level |> Array.mapi (fun taxon own -> own + guilds[taxon % 3])
            let isMislabelled = day = 25
            yield $"{day},{multinomial 5000 (jitter (if isMislabelled then 2.0 else 0.3) logits)}"
    ]
