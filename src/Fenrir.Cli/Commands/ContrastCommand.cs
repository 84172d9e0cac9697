using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The contrast command, which compares groups of series or two times.</summary>
internal sealed class ContrastCommand(Command command, Terminal terminal)
{
    private const string FileName = "contrast.csv";
    private const int MostPrinted = 12;

    private readonly FitAndTarget places = new(command);
    private readonly Option<string[]> group = command.Many(
        "--group",
        "SERIES",
        "Some series, by name or as COVARIATE=LABEL, whose mean is compared with that of --against."
    );
    private readonly Option<string[]> against = command.Many("--against", "SERIES", "The series to compare them with.");
    private readonly Option<string[]> at = command.Many(
        "--at",
        "TIME",
        "When to compare the groups. By default every time of their visits, or a grid if they share few."
    );
    private readonly Option<string> from = command.Text(
        "--from",
        "TIME",
        "With --to: the change between two times, in each series, or in one group less the other."
    );
    private readonly Option<string> to = command.Text("--to", "TIME", "The later of those times.");
    private readonly Option<string> of = command.Choice("--of", "What is compared.", "log-ratios", "composition");
    private readonly CoordinateFlags coordinateFlags = new(command);
    private readonly Option<bool> quiet = command.Quiet();
    private readonly ResourceFlags resources = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "contrast",
            "Compare two groups of series, or two times, in a saved fit, and write DIR/contrast.csv."
        );
        command.SetAction(new ContrastCommand(command, terminal).Run);
        return command;
    }

    /// <summary>A word is a series' name if there is such a series, and else COVARIATE=LABEL.</summary>
    private static string[] SeriesOf(string[]? words, CountTable counts) =>
        [
            .. (words ?? []).SelectMany(word =>
                !counts.Series.Contains(word) && word.Split('=', 2) is [string covariate, string label]
                    ? SeriesWith(covariate, label, counts)
                    : [counts.Series[Wording.IndexOf(word, counts.Series, "series")]]
            ),
        ];

    private static string[] SeriesWith(string covariate, string label, CountTable counts) =>
        counts.Rows[0].Occasion.Covariates.Names.Contains(covariate)
            ? [.. counts.SeriesWith(covariate, label)]
            : throw new InputException(
                $"The fit kept no column '{covariate}'. Name the series, or fit again with --covariate {covariate}."
            );

    /// <summary>Raw matrices say nothing of a series outside its own times.</summary>
    private static TimePoint[] VisitsOf(Posterior fit, string[] series)
    {
        ILookup<string, Occasion> visits = fit.Occasions.ToLookup(at => at.Series);
        bool IsSpanned(TimePoint time) =>
            series.All(name => visits[name].First().Time <= time && time <= visits[name].Last().Time);
        return Array.FindAll(StudyTimes.Of(series.SelectMany(name => visits[name])), time =>
            !fit.Model.Components.IsEmpty || IsSpanned(time)
        );
    }

    private static IEnumerable<Estimate> Clearest(Draws contrast) =>
        FitFindings
            .ClearestFirst(contrast.Summarize().Estimates().Where(cell => cell.Time == contrast.Occasions[^1].Time))
            .Take(MostPrinted);

    private static string Largest(Draws contrast, string? groups)
    {
        IEnumerable<string[]> rows = Clearest(contrast)
            .Select(cell =>
                new[] { groups ?? cell.Series, cell.Time.ToString(), cell.Name, EffectSummary.InWords(cell) }
            );
        return string.Join(
            '\n',
            Wording.Table([
                ["series", "time", "category", "mean (95% interval)"],
                .. rows,
            ])
        );
    }

    private void Run(ParseResult parsed)
    {
        RequireGroupsOrTimes(parsed);
        (string source, string target) = places.Read(parsed);
        using StagedFolder staged = terminal.Stage(target, ResultKind.Contrast, [], source);
        using Posterior fit = FitFile.Open(source, resources.Read(parsed), terminal.Cancellation);
        terminal.WarnOf(fit);

        Coordinates coordinates = coordinateFlags.Read(parsed, fit.Counts);
        string[] first = SeriesOf(parsed.GetValue(group), fit.Counts);
        string[] second = SeriesOf(parsed.GetValue(against), fit.Counts);
        string[] grouped = [.. first, .. second];
        TimePoint[] times = TimesOf(parsed, fit, grouped);
        string[] compared = ComparedSeries(fit, grouped, times.Min());
        WarnOfEnded(fit.Counts, compared, times.Max());
        using Posterior states = fit.Aligned(compared, times);
        states.DrawStates(null, terminal.Cancellation);

        bool ofShares = parsed.GetValue(of) == "composition";
        Draws contrast = ofShares ? states.Proportions() : states.Signal(coordinates);
        contrast = parsed.Gives(from) ? contrast.Change(times[0], times[1]) : contrast;
        contrast = parsed.Gives(group) ? contrast.Difference(first, second) : contrast;
        contrast.Summarize(terminal.Cancellation);
        string since = parsed.Gives(from) ? times[0].ToString() : "";
        string? groups = parsed.Gives(group) ? $"{WordsOf(group)} against {WordsOf(against)}" : null;
        staged.Write(FileName, stream => EffectTables.WriteSigned(stream, contrast, "from", since, groups));
        terminal.Commit(staged);
        WarnOfRough(contrast);

        if (!parsed.GetValue(quiet))
        {
            string against = EffectSummary.Against(new FitFindings(fit, coordinates, terminal.Cancellation));
            string what = ofShares ? "proportions" : $"log-ratios against {against}";
            terminal.Print(
                $"Largest differences in {what}:\n{Largest(contrast, groups)}\n"
                    + $"All are in {Path.Combine(target, FileName)}."
            );
        }

        if (parsed.Gives(group))
        {
            terminal.Say(
                ToolCodes.TheseSeries.Say(
                    "This compares these very series.",
                    "For what would hold of new ones, fit with --compare."
                )
            );
        }

        string WordsOf(Option<string[]> flag) => string.Join(' ', parsed.GetRequiredValue(flag));
    }

    private TimePoint[] TimesOf(ParseResult parsed, Posterior fit, string[] grouped)
    {
        string[] given = parsed.Gives(from)
            ? [parsed.GetRequiredValue(from), parsed.GetRequiredValue(to)]
            : parsed.GetValue(at) ?? [];
        TimePoint[] times = given.Length > 0 ? Array.ConvertAll(given, TimePoint.Parse) : VisitsOf(fit, grouped);
        if (times.Length == 0)
        {
            throw new InputException("One of the series ends before another begins. Choose times with --at.");
        }

        SeriesClock clock = fit.Fit.Design.CommonClock;
        return times.All(time => clock.Position(time) >= 1)
            ? times
            : throw new InputException($"The table begins at {clock.First}, after {times.Min()}. Choose a later time.");
    }

    /// <summary>A group keeps all its series, since its mean would otherwise change as they join.</summary>
    private string[] ComparedSeries(Posterior fit, string[] grouped, TimePoint first)
    {
        string[] all = grouped.Length > 0 ? grouped : [.. fit.Counts.Series];
        string[] late = Array.FindAll(all, name => fit.Fit.Design.Clocks[name].First > first);
        if (late.Length > 0)
        {
            terminal.Say(
                ToolCodes.LateSeries.Say(
                    grouped.Length > 0
                        ? $"Until they begin, these keep the model's initial states: {Wording.List(late)}."
                        : $"Left out, since they begin after {first}: {Wording.List(late)}."
                )
            );
        }

        return grouped.Length > 0 ? all : [.. all.Except(late)];
    }

    /// <summary>A fit's verdict cannot know which contrasts will be asked of it.</summary>
    private void WarnOfRough(Draws contrast)
    {
        Mixing printed = Mixing.Of(Clearest(contrast).Select(cell => (cell.Name, cell.Statistics)));
        if (!printed.Slow.IsEmpty)
        {
            terminal.Say(
                Codes.PartlyConverged.Say(
                    $"The contrast has not converged for {Wording.List(printed.Slow, 4)}.",
                    "Fit again with more --draws."
                )
            );
        }
    }

    private void WarnOfEnded(CountTable counts, string[] compared, TimePoint time)
    {
        string[] ended =
        [
            .. compared.Except(
                counts.Rows.Where(row => row.Total > 0 && row.Occasion.Time >= time).Select(row => row.Occasion.Series)
            ),
        ];
        if (ended.Length > 0)
        {
            terminal.Say(
                ToolCodes.EndedSeries.Say(
                    $"There is no sample from {time} on in {Wording.List(ended, 4)}, so their forecasts are compared.",
                    "For changes that only samples could show, choose an earlier time."
                )
            );
        }
    }

    private void RequireGroupsOrTimes(ParseResult parsed)
    {
        bool isPaired = parsed.Gives(group) == parsed.Gives(against) && parsed.Gives(from) == parsed.Gives(to);
        bool hasOneKindOfTime = !parsed.Gives(at) || !parsed.Gives(from);
        if (!isPaired || !hasOneKindOfTime || !(parsed.Gives(group) || parsed.Gives(from)))
        {
            throw new InputException(
                "Give --group and --against, perhaps with --at; or --from and --to; or both pairs."
            );
        }
    }
}
