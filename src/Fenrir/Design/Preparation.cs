namespace Fenrir;

/// <summary>
/// Suits a model and a table to each other before a fit: docs/designs.md, "What a fit adds and leaves out". A saved fit
/// holds the result, so none of this is done to it again.
/// </summary>
internal static class Preparation
{
    /// <param name="model">The model as the user gave it.</param>
    /// <param name="counts">The table.</param>
    /// <param name="mayShare">False for a method that cannot share states.</param>
    /// <param name="seenBy">Gives the rows that may choose the default model's terms, if not all may.</param>
    /// <param name="cancellation">Stops the work between its stages.</param>
    public static Design ForFit(
        Model model,
        CountTable counts,
        bool mayShare = true,
        Func<Design, IEnumerable<CountRow>>? seenBy = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(counts);
        counts = WithoutUncounted(model, counts);
        Design plain = ForDesign(model, counts, mayShare);
        cancellation.ThrowIfCancellationRequested();
        CountTable seen = seenBy is null ? counts : CountTable.FromRows(counts.Categories, seenBy(plain));
        TermSearch terms = model.MayGainTerms
            ? (seenBy is null ? plain : new(plain.Space.Model, seen)).TermSearch.Beside(
                plain.Space.Model.CovariateNames
            )
            : new(Season: null, Trend: null);
        cancellation.ThrowIfCancellationRequested();
        if (ChangingEffect.ClearestIn(model, plain.Space.Model, seen) is { } changing)
        {
            List<Message> notes = [changing.Note];
            Model suited = changing.HasCurves
                ? model.Comparing(changing.Covariate)
                : ComparisonModels.WithDepartures(WithCovariatesOf(model, counts, notes), counts);
            return ForDesign(suited, counts.With(counts.Rows, notes), mayShare, terms);
        }

        return terms is { Season: null, Trend: null } ? plain : ForDesign(model, counts, mayShare, terms);
    }

    /// <summary>
    /// As <see cref="ForFit"/>, with every category, whether it has counts or not, and only the given terms.
    /// </summary>
    public static Design ForDesign(Model model, CountTable counts, bool mayShare = true, TermSearch? terms = null)
    {
        ArgumentNullException.ThrowIfNull(counts);
        List<Message> notes = [];
        model = ComparisonModels.AddedTo(WithCovariatesOf(model, counts, notes), counts, notes);
        model = terms is null ? model : WithTerms(model, terms, counts.Series.Length > 1, notes);
        model = mayShare ? Baselines.AddedTo(Responses.AddedTo(model, counts), counts) : model;
        Design design = Design.Of(model, notes.Count == 0 ? counts : counts.With(counts.Rows, notes));
        return WithoutAliasedHarmonics(design);
    }

    private static Model WithTerms(Model model, TermSearch terms, bool isShared, List<Message> notes)
    {
        List<Component> components = [.. model.Components];
        List<string> added = [];
        // Where groups are compared, the first level that moves is the curve that all series follow.
        int level = components.FindIndex(part => part is { IsLevel: true, IsConstant: false });
        if (terms.Trend is TrendComponent trend && level >= 0)
        {
            components[level] = components[level].Sharing is null ? trend : trend.InPlaceOfShared(components[level]);
            added.Add("a slope");
        }

        if (terms.Season is SeasonComponent season)
        {
            components.Add(isShared ? season.Shared() : season);
            added.Add($"a season with a period of {season.Duration}");
        }

        if (added.Count == 0)
        {
            return model;
        }

        notes.Add(
            Codes.TermAdded.Say(
                $"The table clearly shows {string.Join(" and ", added)}, "
                    + $"so the default model has {(added.Count > 1 ? "both" : "one")}."
            )
        );
        return model.WithComponents(components);
    }

    /// <summary>
    /// Through the scale that all categories share, one that is never counted would widen the others' intervals.
    /// </summary>
    private static CountTable WithoutUncounted(Model model, CountTable counts)
    {
        double[] totals = counts.CategoryTotals();

        // A category that no sample asked about is unknown, not rare.
        int[] unknown = [.. counts.NeverAskedInAnySeries()];
        string[] counted = [.. counts.Categories.Where((_, d) => totals[d] > 0 || unknown.Contains(d))];
        bool modelFitsAnyWidth =
            model.Components.Any(part => part.IsLevel)
            && !model.InitialStates.All.Any()
            && model.Covariance.Suits(counted.Length);
        return modelFitsAnyWidth && counted.Length >= 2 && counted.Length < totals.Length
            ? counts.WithOnlyCounted(counted)
            : counts;
    }

    private static Model WithCovariatesOf(Model model, CountTable counts, List<Message> notes)
    {
        // A column answers to its name in any letter case.
        string[] unused =
        [
            .. counts
                .Rows.SelectMany(row => row.Occasion.Covariates.Names)
                .Except(model.CovariateNames, StringComparer.OrdinalIgnoreCase),
        ];
        if (unused.Length == 0)
        {
            return model;
        }

        if (!model.ComponentsAreDefault || model.InitialStates.All.Any())
        {
            notes.Add(
                Codes.UnusedCovariate.Say(
                    $"The model does not use {Wording.List(unused, 4)}, which can only label the groups of a contrast.",
                    "To estimate a covariate's effect, give the model a regression on it."
                )
            );
            return model;
        }

        bool isShared = counts.Series.Length > 1;
        notes.Add(
            Codes.RegressionAdded.Say(
                $"The default model has a {(isShared ? "shared " : "")}regression on {Wording.List(unused, 4)}."
            )
        );
        IEnumerable<Component> regressions = unused.Select(name => Component.Regression(name));
        return model.WithComponents([
            .. model.Components,
            .. regressions.Select(part => isShared ? part.Shared() : part),
        ]);
    }

    /// <summary>At whole steps, the harmonics past half the period repeat slower ones.</summary>
    private static Design WithoutAliasedHarmonics(Design design)
    {
        List<Message> notes = [];
        Model model = design.Space.Model;
        Component[] components = [.. model.Components.Select(Trimmed)];
        return notes.Count == 0
            ? design
            : new Design(model.WithComponents(components), design.Counts.With(design.Counts.Rows, notes));

        Component Trimmed(Component part)
        {
            if (
                part is not SeasonComponent season
                || 2 * season.Harmonics <= season.Period
                || !design.FallsOnWholeSteps(onCommonClock: season.Sharing is not null)
            )
            {
                return part;
            }

            int most = (int)(season.Period / 2);
            string period = $"Its period is {Wording.Show(season.Period, "G4")} steps of {model.Step}";
            if (most == 0)
            {
                throw Codes.SeasonPeriod.Refuse(
                    $"{period}, so the samples are too far apart to show it.",
                    "Give a period of two steps or more, or drop the season.",
                    season.Name
                );
            }

            string kept = $"{Wording.Count(most, "harmonic")} of {season.Harmonics}";
            notes.Add(
                Codes.HarmonicsDropped.Say($"{period}, so the samples can show only {kept}.", place: season.Name)
            );
            return season.WithAtMost(most);
        }
    }
}
