// The libraries as `dotnet build -c Release` leaves them. With the packages, use #r "nuget: Fenrir.Native.FSharp" instead.
#I "../artifacts/bin/Fenrir.Cli/release"
#r "Fenrir.Kernels.dll"
#r "Fenrir.dll"
#r "Fenrir.IO.dll"
#r "Fenrir.Charts.dll"
#r "../artifacts/bin/Fenrir.FSharp/release/Fenrir.FSharp.dll"
#r "Plotly.NET.dll"
#r "DynamicObj.dll"

open Fenrir.FSharp

let seatbelts =
    __SOURCE_DIRECTORY__ + "/data/seatbelts.csv"
    |> Counts.read { Layout.byTime "month" with Covariates = [ "law"; "petrol_price" ] }
