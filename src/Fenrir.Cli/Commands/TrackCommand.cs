using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Streams rows through a tracker for each series.</summary>
internal sealed class TrackCommand(
    Terminal terminal,
    Posterior posterior,
    StateFile? stateFile,
    TimeStep? longestGap,
    OwnFlags flags
)
{
    /// <summary>
    /// The most work that a kill can lose. Saving each row would hold a quick stream to the disk's pace.
    /// </summary>
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(1);

    /// <summary>Also the lock for everything that the reading thread changes.</summary>
    private readonly Dictionary<string, TrackedSeries> trackers = [];

    /// <summary>Where the fit left each series. Made before any row, while a signal can still stop it.</summary>
    private readonly IReadOnlyList<TrackerSnapshot> fittedEnds = posterior.TrackerSnapshots(terminal.Cancellation);

    private readonly HashSet<string> toldStale = [];
    private bool hasUnsavedRows;
    private bool toldOfFailedSave;
    private bool toldOfDroppedCounts;
    private int badRows;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "track",
            "Follow new samples from a saved fit: rows on standard input, one result a row on standard output."
        );
        Argument<string> folder = command.FitFolder();
        Option<string> stateFile = command.Text(
            "--state",
            "FILE",
            "Resume from this file if it exists. Save to it every second, at the end, and when the tool is stopped."
        );
        Option<string> longestGap = command.Text(
            "--longest-gap",
            "TIME",
            "Refuse a row that comes later than this after its series' last, such as 2y. By default 50 steps, or 360d "
                + "if that is longer."
        );
        var resources = new ResourceFlags(command);
        var layout = new LayoutFlags(command);
        var spelling = new SpellingFlags(command);
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(folder);
            using StateFile? state = parsed.GetValue(stateFile) is { } path ? new StateFile(path) : null;
            using SavedFit saved = FitFile.Read(source, resources.Read(parsed), terminal.Cancellation);
            terminal.WarnOf(saved.Posterior);
            var tracking = new TrackCommand(
                terminal,
                saved.Posterior,
                state,
                parsed.GetValue(longestGap) is { } gap ? TimeStep.Parse(gap) : null,
                new OwnFlags(command)
            );
            return tracking.Run(spelling.Apply(parsed, layout.Apply(parsed, saved.Columns)));
        });
        return command;
    }

    private int Run(SourceColumns columns)
    {
        Resume();

        // Saving first shows at once whether the state can be kept.
        Save();

        // A read cannot be cancelled, so it has its own thread, and a signal is answered from this one.
        Task reading = Task.Factory.StartNew(
            () => Stream(columns),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        WaitHandle[] endings = [((IAsyncResult)reading).AsyncWaitHandle, terminal.Cancellation.WaitHandle];
        while (WaitHandle.WaitAny(endings, SaveInterval) == WaitHandle.WaitTimeout)
        {
            SaveOnTheWay();
        }

        Save();
        if (reading.IsCompleted)
        {
            reading.GetAwaiter().GetResult();
        }

        return badRows == 0 ? Tool.Success : Tool.BadInput;
    }

    private void Resume()
    {
        // A limit of the wrong kind is refused now, and not at every row.
        Limited(fittedEnds[0].Resume());
        foreach (SavedTracker saved in stateFile?.ReadFor(fittedEnds, terminal) ?? [])
        {
            var series = new TrackedSeries(saved, posterior.Model.CovariateNames);
            trackers.TryAdd(Limited(series.Tracker).Series, series);
        }
    }

    private Tracker Limited(Tracker tracker)
    {
        tracker.LongestGap = longestGap;
        return tracker;
    }

    private void Save()
    {
        if (stateFile is null)
        {
            return;
        }

        SavedTracker[] saved;
        lock (trackers)
        {
            saved = [.. trackers.Values.Select(series => series.ToSaved())];
            hasUnsavedRows = false;
        }

        stateFile.Write(saved);
    }

    /// <summary>A failure here may pass, so it does not end the stream. One in the last save does.</summary>
    private void SaveOnTheWay()
    {
        try
        {
            if (Volatile.Read(ref hasUnsavedRows))
            {
                Save();
                toldOfFailedSave = false;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            lock (trackers)
            {
                hasUnsavedRows = true;
                if (!toldOfFailedSave)
                {
                    terminal.Say(
                        ToolCodes.StateNotSaved.Say(
                            $"It could not be saved, and will be tried again. {error.Message}",
                            place: stateFile!.Path
                        )
                    );
                }

                toldOfFailedSave = true;
            }
        }
    }

    private void Stream(SourceColumns columns)
    {
        var rows = new RowStream(terminal.Input, FittedTable.Of(posterior, columns));
        using var csv = new CsvWriter(terminal.Output);
        TrackOutput.WriteHeader(csv, posterior.Counts.AllCategories);
        foreach (StreamedRow row in rows.Read())
        {
            TrackerReport? report;
            lock (trackers)
            {
                if (terminal.Cancellation.IsCancellationRequested)
                {
                    return;
                }

                report = Take(row);
            }

            // Outside the lock, so that a reader who has stopped reading cannot hold up a save.
            if (report is not null)
            {
                TrackOutput.WriteRow(csv, report);
            }
        }
    }

    /// <summary>The row's result, or null once the user has been told why it has none.</summary>
    private TrackerReport? Take(StreamedRow row)
    {
        terminal.Say(row.Notes.Select(flags.Keep));
        if (row.Error is { } error)
        {
            Refuse(
                flags.Keep(error),
                row.Line == StreamedRow.Together ? "None of the rows that came with it was" : "The row was not"
            );
        }

        if (row.Row is null)
        {
            return null;
        }

        try
        {
            return Observe(row, row.Row);
        }
        catch (InputException refusal)
        {
            Refuse(refusal.RefusalIn(FlagWords.For) with { Place = row.Place });
        }
        catch (ArithmeticException breakdown)
        {
            Refuse(ToolCodes.Failed.Say(breakdown.Message, place: row.Place));
        }

        return null;
    }

    private TrackerReport? Observe(StreamedRow row, CountRow sample)
    {
        RowMatcher.RequireFewDropped(row.Dropped, sample.Total);
        string name = sample.Occasion.Series;
        TrackedSeries series = trackers.GetValueOrDefault(name) ?? Begin(name, sample.Occasion.Covariates);
        RequireSameGroups(series.Tracker, sample.Occasion);
        bool isNew = !trackers.ContainsKey(name);
        if (series.TickOff(sample))
        {
            trackers[name] = series;
            terminal.Say(
                ToolCodes.AlreadyCounted.Say(
                    $"This sample of {sample.Occasion} is already counted, so it was skipped.",
                    place: row.Place
                )
            );
            return null;
        }

        bool mayRepeat = !series.KnowsLastSamples && series.IsAtLastTime(sample);
        TrackerReport report = series.Observe(sample);
        trackers[name] = series;
        hasUnsavedRows = true;

        if (isNew && !posterior.Counts.Series.Contains(name))
        {
            terminal.Say(
                ToolCodes.NewSeries.Say(
                    $"The fit has no series '{name}', so it starts from what all series share.",
                    $"Check the name against {Wording.List(posterior.Counts.Series, 4)}.",
                    row.Place
                )
            );
        }

        if (mayRepeat)
        {
            terminal.Say(
                ToolCodes.MayRepeat.Say(
                    $"The state file ends at {sample.Occasion.Time} too, but does not list its samples. "
                        + "The row was taken as a replicate; if it was sent before, it now counts twice.",
                    place: row.Place
                )
            );
        }

        WarnIfNewlyStale(row, series.Tracker);
        WarnOfDroppedCounts(row);
        return report;
    }

    /// <summary>The covariates that a tracker does not read are those that say whose states it shares.</summary>
    private void RequireSameGroups(Tracker tracker, Occasion at)
    {
        foreach (
            string name in posterior.Model.CovariateNames.Except(tracker.CovariateNames).Intersect(at.Covariates.Names)
        )
        {
            Occasion? fitted = posterior.Counts.Rows.FirstOrDefault(row => row.Occasion.Series == at.Series)?.Occasion;
            if (fitted is not null && fitted.Covariates[name] != at.Covariates[name])
            {
                throw new InputException(
                    $"Covariate '{name}' is '{at.Covariates[name]}', but series '{at.Series}' was fitted with "
                        + $"'{fitted.Covariates[name]}', and shares that group's states. Mend the row, or give it a "
                        + "new series."
                );
            }
        }
    }

    private TrackedSeries Begin(string name, Covariates covariates)
    {
        CountRow[] fitted = [.. posterior.Counts.Rows.Where(row => row.Occasion.Series == name)];
        return new TrackedSeries(Limited(posterior.Track(name, covariates)), fitted, posterior.Model.CovariateNames);
    }

    /// <summary>Once for each run of stale rows in a series.</summary>
    private void WarnIfNewlyStale(StreamedRow row, Tracker tracker)
    {
        if (!tracker.Stale)
        {
            toldStale.Remove(tracker.Series);
        }
        else if (toldStale.Add(tracker.Series))
        {
            terminal.Say(
                ToolCodes.Stale.Say(
                    $"In series '{tracker.Series}', {Wording.List(tracker.StaleCategories(), 4)} moved in a way "
                        + "that the fit does not allow, so rows are marked stale.",
                    "It is time to refit with the new samples.",
                    row.Place
                )
            );
        }
    }

    /// <summary>For the first such row.</summary>
    private void WarnOfDroppedCounts(StreamedRow row)
    {
        if (row.DroppedShare > 0 && !toldOfDroppedCounts)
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
        badRows++;
        terminal.Say(cause with { Remedy = $"{cause.Remedy} {unused} used.".TrimStart() });
    }
}
