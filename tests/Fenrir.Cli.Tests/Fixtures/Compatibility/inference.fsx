// F# infers these types from a method's only signature in release 0.1.0, so a new overload could break them.
#r "Fenrir.Kernels.dll"
#r "Fenrir.dll"

open Fenrir

let estimates (summary: Summary) names = List.map summary.Last names
let piped (summary: Summary) = [ "front" ] |> List.map summary.Last
let column (draws: Draws) c = draws.Last c
let columns (draws: Draws) names = List.map draws.Last names

printfn "ok"
