using System.CommandLine;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The folder that fit and merge write: its flags, its files, and the summary that is printed.</summary>
internal sealed class FitOutput(Command command, Terminal terminal)
{
    /// <summary>Past this many coordinates Σ has more entries than anyone reads, so only the commonest are kept.</summary>
    private const int MostInCovariance = 300;
    private const int KeptInCovariance = 100;

    private static readonly string[] OptionalFiles =
    [
        "states.csv",
        "composition.csv",
        "covariance.csv",
        "components.csv",
        "forecast.csv",
        "forecast-counts.csv",
        "report.html",
        FitFile.NameInFolder,
    ];

    private readonly Option<string> folder = command.Text(
        "--out",
        "DIR",
        "The folder for the results. An earlier result in it is replaced once the new one is complete.",
        required: true
    );
    private readonly CoordinateFlags coordinateFlags = new(command);
    private readonly Option<bool> everyStep = command.Switch(
        "--every-step",
        "Give states at every step, not only at the samples."
    );
    private readonly Option<bool> noReport = command.Switch("--no-report", "Do not write report.html.");
    private readonly Option<bool> noSave = command.Switch(
        "--no-save",
        "Do not save the draws, which forecast, track, check, export and merge need."
    );
    private readonly Option<bool> noTables = command.Switch(
        "--no-tables",
        "Write only the draws, the parameters and run.json, for a chain that is to be merged."
    );
    private readonly Option<bool> quiet = command.Quiet();

    public void Produce(
        ParseResult parsed,
        Problem problem,
        SourceColumns columns,
        long started,
        Func<IProgress<FitProgress>?, Posterior> fit
    )
    {
        CancellationToken cancellation = terminal.Cancellation;
        Coordinates coordinates = coordinateFlags.Read(parsed, problem.Counts);
        List<Occasion>? steps = parsed.GetValue(everyStep) ? Timeline.EveryStep(problem) : null;
        bool tables = !parsed.GetValue(noTables);
        StagedFolder.RequireReplaceable(
            parsed.GetValue(folder)!,
            [.. OptionalFiles, "parameters.csv"],
            RunFile.Name,
            FitFile.NameInFolder
        );
        using var staged = new StagedFolder(parsed.GetValue(folder)!);

        long inferenceStarted = Stopwatch.GetTimestamp();
        (Posterior posterior, Posterior shown) = terminal.WithProgress(parsed.GetValue(quiet), progress =>
        {
            Posterior result = fit(progress);
            Posterior atSteps = steps is null ? result : new Posterior(result.Fit, steps);
            if (tables)
            {
                atSteps.StateStore(progress, cancellation);
            }

            return (result, atSteps);
        });
        double inference = SecondsSince(inferenceStarted);

        // Saving mostly waits for the disk, so it runs beside the summaries.
        Task saving = parsed.GetValue(noSave)
            ? Task.CompletedTask
            : Task.Run(
                () =>
                    staged.Write(FitFile.NameInFolder, stream =>
                        FitFile.Write(stream, posterior.Fit, columns, cancellation)
                    ),
                CancellationToken.None
            );
        long summariesStarted = Stopwatch.GetTimestamp();
        double summaries;
        try
        {
            terminal.Say("warning", posterior.Diagnose(cancellation).Warnings);
            staged.Write("parameters.csv", stream =>
                ResultTables.WriteParameters(stream, posterior.Parameters().Summarize(cancellation))
            );
            if (tables)
            {
                WriteStates(staged, shown, coordinates);
                WriteCovariance(staged, shown, coordinates);
            }

            summaries = SecondsSince(summariesStarted);
            if (tables && !parsed.GetValue(noReport))
            {
                WriteReport(staged, posterior);
            }
        }
        finally
        {
            Task.WaitAny([saving], CancellationToken.None);
        }

        saving.GetAwaiter().GetResult();
        staged.Write(RunFile.Name, stream =>
            RunFile.Write(
                stream,
                posterior,
                coordinates,
                [.. posterior.Diagnose().Warnings, .. posterior.Counts.Notes],
                new RunSeconds(inference, summaries, SecondsSince(started))
            )
        );
        cancellation.ThrowIfCancellationRequested();
        staged.Commit(OptionalFiles);
        if (!parsed.GetValue(quiet))
        {
            terminal.Print(FitSummary.Describe(posterior, tables ? shown : null, inference, parsed.GetValue(folder)!));
        }
    }

    private static double SecondsSince(long timestamp) => Stopwatch.GetElapsedTime(timestamp).TotalSeconds;

    private void WriteStates(StagedFolder staged, Trajectories shown, Coordinates coordinates)
    {
        Write("states.csv", "state", shown.StateNames, name => shown.States(name, coordinates));
        Write("composition.csv", null, [""], _ => shown.Proportions());
        if (shown.ComponentNames.Length > 1)
        {
            Write("components.csv", "component", shown.ComponentNames, name => shown.Contribution(name, coordinates));
        }

        void Write(string file, string? column, IEnumerable<string> names, Func<string, Draws> draws) =>
            staged.Write(file, stream =>
                ResultTables.WriteByOccasion(
                    stream,
                    column,
                    [.. names.Select(name => (name, draws(name).Summarize(terminal.Cancellation)))]
                )
            );
    }

    private void WriteCovariance(StagedFolder staged, Posterior posterior, Coordinates coordinates)
    {
        IEnumerable<string>? only = null;
        if (coordinates.NamesFor(posterior.Categories) is { Length: > MostInCovariance } all)
        {
            only = posterior
                .Categories.Zip(posterior.Counts.CategoryTotals())
                .OrderByDescending(pair => pair.Second)
                .Select(pair => pair.First)
                .Intersect(all)
                .Take(KeptInCovariance);
            terminal.Say(
                "note",
                [
                    $"covariance.csv holds the {KeptInCovariance} commonest of {all.Length} categories. The library's Posterior.Covariance gives any others.",
                ]
            );
        }

        CovarianceDraws covariance = posterior.Covariance(coordinates, only, terminal.Cancellation);
        staged.Write("covariance.csv", stream =>
            ResultTables.WriteCovariance(
                stream,
                covariance.Entries.Summarize(terminal.Cancellation),
                covariance.Correlations.Summarize(terminal.Cancellation)
            )
        );
    }

    /// <summary>In a method of its own, so that the charting libraries load only when it runs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WriteReport(StagedFolder staged, Posterior posterior) =>
        Charts.Report.Write(posterior, staged.PathFor("report.html"), null, terminal.Cancellation);
}
