/// The analyzer that guards the C# packages' public API does not read F#, so this does its job.
module Fenrir.FSharp.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open Fenrir.FSharp
open Xunit

[<Fact>]
let ``The public API is the one that is listed`` () =
    let declared =
        BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance
        ||| BindingFlags.DeclaredOnly

    let shorten (text: string) =
        Text.RegularExpressions.Regex.Replace(text, @"\b(\w+\.)+|`\d", "")

    let actual =
        [|
            for owner in typeof<Layout>.Assembly.GetExportedTypes() do
                for method in owner.GetMethods declared -> $"{owner.Name}: {shorten (string method)}"
        |]
        |> Array.sort

    // To add to the list, copy this file over src/Fenrir.FSharp/PublicAPI.txt.
    File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "PublicAPI.actual.txt"), actual)
    Assert.Equal<string>(File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "PublicAPI.txt")), actual)

[<Fact>]
let ``A layout has every option of a table`` () =
    let names (record: Type) =
        record.GetProperties() |> Seq.map _.Name |> set

    Assert.Equal<string>(names typeof<Fenrir.IO.TableOptions>, names typeof<Layout>)
