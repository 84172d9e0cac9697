namespace Fenrir.FSharp

open Fenrir

/// The size of a simulated table. Start from Simulating.defaults, and change it with `with`.
[<RequireQualifiedAccess>]
type Simulating =
    {
        /// The number of categories, which are called c1, c2 and so on.
        Categories: int
        /// The samples in each series.
        Steps: int
        /// The number of series, which are called 1, 2 and so on.
        Series: int
        /// The total of each sample.
        Depth: int64
        /// The seed.
        Seed: int64
    }

/// A size to start from.
[<RequireQualifiedAccess>]
module Simulating =
    /// The library's defaults.
    let defaults: Simulating =
        let usual = SimulationOptions()

        {
            Categories = usual.Categories
            Steps = usual.Steps
            Series = usual.Series
            Depth = usual.Depth
            Seed = usual.Seed
        }

    let internal toOptions (size: Simulating) =
        SimulationOptions(
            Categories = size.Categories,
            Steps = size.Steps,
            Series = size.Series,
            Depth = size.Depth,
            Seed = size.Seed
        )

/// A simulated table, and the truth behind it.
[<RequireQualifiedAccess>]
module Simulation =
    /// The table.
    let counts (simulation: Simulation) = simulation.Counts

    /// The true parameters, by name.
    let parameters (simulation: Simulation) =
        Map [ for parameter in simulation.Parameters -> parameter.Key, parameter.Value ]

    /// A true state, with a row for each sample.
    let stateIn (coordinates: Coordinates) (name: string) (simulation: Simulation) =
        simulation.States(name, coordinates)

    /// The true Σ.
    let covarianceIn (coordinates: Coordinates) (simulation: Simulation) = simulation.Covariance coordinates
