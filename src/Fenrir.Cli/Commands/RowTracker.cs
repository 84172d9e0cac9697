using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Gives the rows of a stream to their trackers, and tells the user what became of any that is odd.</summary>
internal sealed class RowTracker(Terminal terminal, Posterior posterior, TrackerSet trackers, OwnFlags flags)
{
    private readonly Dictionary<string, TrackedSeries> bySeries = [];
    private readonly IReadOnlyList<string> covariates = posterior.Model.CovariateNames;

    private readonly ILookup<string, CountRow> lastFitted = posterior
        .Counts.Rows.Where(row => row.Occasion.Time == trackers.Starts.EndOf(row.Occasion.Series)?.State.Time)
        .ToLookup(row => row.Occasion.Series);

    private bool toldOfDroppedCounts;

    public bool HasBadRows { get; private set; }

    /// <summary>The row's result, or null once the user has been told why it has none.</summary>
    public TrackerReport? Take(StreamedRow row)
    {
        if (row.Notes.Count > 0)
        {
            terminal.Say(row.Notes.Select(flags.Keep));
        }

        if (row.Error is { } error)
        {
            Refuse(
                flags.Keep(error),
                row.Line == StreamedRow.Together ? "None of the rows that came with it was" : "The row was not"
            );
        }

        try
        {
            return row.Row is null ? null : Observe(row, row.Row);
        }
        catch (InputException refusal)
        {
            Refuse(refusal.RefusalIn(FlagWords.For) with { Place = row.Place });
        }
        catch (ArithmeticException breakdown)
        {
            Refuse(ToolCodes.Failed.Say(breakdown.Message, place: row.Place));
        }
        catch (OperationCanceledException)
        {
            // The row was not taken, and the results of those before it are still to be written.
        }

        return null;
    }

    private TrackerReport? Observe(StreamedRow row, CountRow sample)
    {
        RowMatcher.RequireFewDropped(row.Dropped, sample.Total);
        (string name, TimePoint time) = (sample.Occasion.Series, sample.Occasion.Time);
        bool isKnown = bySeries.TryGetValue(name, out TrackedSeries? series);
        bool isNew = !isKnown && !lastFitted.Contains(name) && trackers.LastTime(name) is null;
        series ??= Begin(name);
        long fingerprint = TrackedSeries.Fingerprint(sample.Counts.AsSpan(), sample.Occasion.Covariates, covariates);
        if (series.TickOff(time, fingerprint))
        {
            bySeries[name] = series;
            terminal.Say(
                ToolCodes.AlreadyCounted.Say(
                    $"This sample of {sample.Occasion} is already counted, so it was skipped.",
                    place: row.Place
                )
            );
            return null;
        }

        long[]? lastSamples = series.With(time, fingerprint);
        TrackerReport report = trackers.Observe(sample, lastSamples, terminal.Cancellation);
        if (!isKnown)
        {
            bySeries[name] = series;
        }

        if (isNew)
        {
            terminal.Say(
                ToolCodes.NewSeries.Say(
                    $"The fit has no series '{name}', so it starts from what all series share.",
                    $"Check the name against {Wording.List(posterior.Counts.Series, 4)}.",
                    row.Place
                )
            );
        }

        if (series.MayRepeat(time))
        {
            terminal.Say(
                ToolCodes.MayRepeat.Say(
                    $"The state file ends at {time} too, but does not list its samples. "
                        + "The row was taken as a replicate; if it was sent before, it now counts twice.",
                    place: row.Place
                )
            );
        }

        series.Took(time, lastSamples);
        WarnIfNewlyStale(row, report, series);
        WarnOfDroppedCounts(row);
        return report;
    }

    /// <summary>From the state file, or else from the fit's rows of the series, if it has any.</summary>
    private TrackedSeries Begin(string name)
    {
        return trackers.Read(name, state => new TrackedSeries(state.LastTime, state.LastSamples))
            ?? new(trackers.LastTime(name), [.. lastFitted[name].Select(OfFitted)]);

        // A fitted row lacks the categories that the fit never counted.
        long OfFitted(CountRow row)
        {
            ReadOnlySpan<long> counts =
                row.Counts.Length == trackers.Categories.Length
                    ? row.Counts.AsSpan()
                    :
                    [
                        .. trackers.Categories.Select(own =>
                            row.Counts.ElementAtOrDefault(row.Categories.IndexOf(own))
                        ),
                    ];
            return TrackedSeries.Fingerprint(counts, row.Occasion.Covariates, covariates);
        }
    }

    /// <summary>Once for each run of stale rows in a series.</summary>
    private void WarnIfNewlyStale(StreamedRow row, TrackerReport report, TrackedSeries series)
    {
        if (report.Stale && !series.IsToldStale)
        {
            string name = report.Occasion.Series;
            terminal.Say(
                ToolCodes.Stale.Say(
                    $"In series '{name}', {Wording.List(trackers.StaleCategories(name), 4)} moved in a way "
                        + "that the fit does not allow, so rows are marked stale.",
                    "It is time to refit with the new samples.",
                    row.Place
                )
            );
        }

        series.IsToldStale = report.Stale;
    }

    /// <summary>For the first such row.</summary>
    private void WarnOfDroppedCounts(StreamedRow row)
    {
        if (!toldOfDroppedCounts && row.Dropped.Count > 0)
        {
            toldOfDroppedCounts = true;
            terminal.Say(
                ToolCodes.CountsDropped.Say(
                    $"{Wording.Percent(row.DroppedShare, "G3")} of the row's counts were dropped, since the fit has no "
                        + $"category {Wording.List(row.Dropped.Select(cell => cell.Column), 3)}.",
                    "If these are counts, refit with them.",
                    row.Place
                )
            );
        }
    }

    private void Refuse(Message cause, string unused = "The row was not")
    {
        HasBadRows = true;
        terminal.Say(cause with { Remedy = $"{cause.Remedy} {unused} used.".TrimStart() });
    }
}
