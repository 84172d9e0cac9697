namespace Fenrir.FSharp

open Fenrir
open Fenrir.Charts

/// The parts of a model in which series respond each in its own way.
[<AutoOpen>]
module ResponseComponents =
    /// Each series' own departure from the shared regression or level shift of this name.
    let response (effect: string) = Component.Response effect

    /// How the effect of a covariate's labels builds up or fades after a switch. It goes beside a shared regression.
    let course (covariate: string) = Component.Course covariate

    /// A shared regression or level shift that is exactly the same in every series.
    let withoutResponses (part: Component) = part.WithoutResponses()

/// Groups over time, and before and after a switch.
[<RequireQualifiedAccess>]
module Compare =
    /// The ready design for a covariate's labels, adjusted for the table's other covariates.
    let model (covariate: string) = Model.Default.Comparing covariate

    /// The same, with the label that the others are measured against.
    let modelAgainst (label: string) (covariate: string) =
        Model.Default.Comparing(covariate, label)

    /// Another model, made to compare a covariate's labels.
    let inModel (covariate: string) (model: Model) = model.Comparing covariate

    /// The whole comparison, in some coordinates.
    let inCoordinates (coordinates: Coordinates) (fit: Posterior) = fit.Comparison coordinates

    /// The shares in a typical subject of each group, which stand as the series.
    let groups (fit: Posterior) = fit.Comparison().Composition()

    /// One group's centred log-ratios less another's, at each time.
    let difference (group: string) (against: string) (fit: Posterior) =
        fit.Comparison().Difference(group, against)

    /// The p-value of the hypothesis that the groups differ in no category at any time.
    let overallP (fit: Posterior) = fit.Comparison().OverallP()

    /// The groups' curves, for the categories that most surely differ.
    let chart (fit: Posterior) = FitCharts.Groups fit
