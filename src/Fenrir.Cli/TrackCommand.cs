using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Streams rows through a tracker for each series.</summary>
internal sealed class TrackCommand(Terminal terminal, Posterior posterior, Dictionary<string, Tracker> trackers)
{
    private static readonly string[] Suffixes =
    [
        "",
        ".q2.5",
        ".q97.5",
        ".clr",
        ".clr.sd",
        ".next",
        ".next.q2.5",
        ".next.q97.5",
    ];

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
            "Resume from this file if it exists, and save to it when the input ends or the tool is stopped."
        );
        var resources = new ResourceFlags(command);
        var spelling = new SpellingFlags(command);
        command.SetAction(parsed =>
        {
            (Posterior posterior, SourceColumns columns) = resources.Load(parsed, parsed.GetRequiredValue(folder));
            terminal.Say("warning", posterior.Diagnose(terminal.Cancellation).Warnings);
            string? state = parsed.GetValue(stateFile);
            var trackers = (File.Exists(state) ? TrackerFile.Load(state) : [])
                .Select(snapshot => snapshot.Resume())
                .DistinctBy(tracker => tracker.Series)
                .ToDictionary(tracker => tracker.Series);
            if (trackers.Values.Any(tracker => !tracker.Categories.SequenceEqual(posterior.Categories)))
            {
                throw new InputException(
                    $"{state}: Its trackers have other categories than this fit. Give the fit that they came from, or a new --state file."
                );
            }

            if (
                trackers.Count > 0
                && posterior.TrackUnseen("").Sigma.LogDeterminant is var own
                && trackers.Values.Any(tracker => Math.Abs(tracker.Sigma.LogDeterminant - own) > 1e-8)
            )
            {
                terminal.Say(
                    "warning",
                    [
                        $"The trackers in {state} came from another fit, and go on with that one's model. To start from this fit, name a new --state file.",
                    ]
                );
            }

            return new TrackCommand(terminal, posterior, trackers).Run(spelling.Apply(parsed, columns), state);
        });
        return command;
    }

    private int Run(SourceColumns columns, string? state)
    {
        // Saving first shows at once whether the state can be kept.
        Save(state);

        // A read cannot be cancelled, so it has its own thread, and a signal is answered from this one.
        Task reading = Task.Factory.StartNew(
            () => Stream(columns),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        WaitHandle.WaitAny([((IAsyncResult)reading).AsyncWaitHandle, terminal.Cancellation.WaitHandle]);
        Save(state);
        if (reading.IsCompleted)
        {
            reading.GetAwaiter().GetResult();
        }

        return badRows == 0 ? Tool.Success : Tool.BadInput;
    }

    private void Save(string? state)
    {
        lock (trackers)
        {
            if (state is not null)
            {
                TrackerFile.Save(trackers.Values.Select(tracker => tracker.Snapshot()), state);
            }
        }
    }

    private void Stream(SourceColumns columns)
    {
        using var input = new StreamReader(terminal.Input);
        using var csv = new CsvWriter(terminal.Output);
        csv.Header([
            "series",
            "time",
            "surprise",
            "p",
            "logProbability",
            "nextTime",
            .. posterior.Categories.SelectMany(category => Suffixes.Select(suffix => category + suffix)),
        ]);
        csv.Flush();
        var rows = new RowStream(
            input,
            posterior.Categories,
            columns.Time,
            columns.Series,
            posterior.Model.CovariateNames,
            columns.PooledOther
        )
        {
            Ignore = columns.Ignore,
            DefaultSeries = posterior.Counts.Series is [string only] ? only : null,
            DateOrder = columns.DateOrder,
            DecimalMark = columns.DecimalMark,
        };
        foreach (StreamedRow row in rows.Read())
        {
            lock (trackers)
            {
                if (terminal.Cancellation.IsCancellationRequested)
                {
                    return;
                }

                terminal.Say("note", row.Notes);
                try
                {
                    Write(csv, row.Row is { } sample ? Observe(sample) : throw new InputException(row.Error!));
                }
                catch (Exception error) when (error is InputException or ArithmeticException)
                {
                    badRows++;
                    terminal.Say(
                        "error",
                        [$"{(row.Row is null ? "" : $"input, line {row.Line}: ")}{error.Message} The row was not used."]
                    );
                }
            }
        }
    }

    private TrackerReport Observe(CountRow sample)
    {
        string series = sample.Occasion.Series;
        bool unseen = !trackers.ContainsKey(series) && !posterior.Counts.Series.Contains(series);
        Tracker tracker = trackers.GetValueOrDefault(series)
            ?? (unseen ? posterior.TrackUnseen(series) : posterior.Track(series));
        TrackerReport report = tracker.Observe(sample);
        trackers[series] = tracker;
        terminal.Say(
            "warning",
            unseen
                ?
                [
                    $"The fit has no series '{series}', so it starts from the prior. The fit has {Wording.List(posterior.Counts.Series)}.",
                ]
                : []
        );
        return report;
    }

    private static void Write(CsvWriter csv, TrackerReport report)
    {
        csv.Field(CsvWriter.Label(report.Occasion));
        csv.Numbers(report.Score.Surprise, report.Score.PValue, report.Score.LogProbability);
        csv.Field(CsvWriter.Label(report.NextTime.ToString()));
        for (int d = 0; d < report.Filtered.Length; d++)
        {
            CategoryEstimate now = report.Filtered[d];
            csv.Numbers(now.Proportion, now.Lower, now.Upper, now.Clr, now.ClrSd);
            if (report.Next.IsEmpty)
            {
                csv.Field(",,"u8);
            }
            else
            {
                csv.Numbers(report.Next[d].Proportion, report.Next[d].Lower, report.Next[d].Upper);
            }
        }

        csv.EndRow();
        csv.Flush();
    }
}
