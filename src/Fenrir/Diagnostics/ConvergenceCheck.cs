namespace Fenrir;

/// <summary>Measures the <see cref="Convergence"/> of all that is written of a fit at its samples.</summary>
internal sealed class ConvergenceCheck(Posterior fit, CancellationToken cancellation)
{
    private readonly Coordinates coordinates = fit.View.Coordinates;
    private readonly FitFindings findings = new(fit, fit.View.Coordinates, cancellation);
    private readonly SlowCells slowCells = new(fit.Occasions, fit.CountedCategories.Length);
    private readonly bool everyCell = fit.Fit.Settings is ExactSettings { EveryCell: true };

    private Mixing overall = Mixing.None;
    private Mixing failing = Mixing.None;
    private Mixing rough = Mixing.None;

    private TimeStep GrowthPer => fit.View.GrowthPer ?? FitFindings.UsualGrowthPer(fit.Counts);

    public Convergence Measure()
    {
        Mixing parameters = Mixing.OfParameters(fit.Fit);
        overall = parameters;
        failing = parameters.Slow.IsEmpty ? Mixing.None : parameters;
        JudgeTables();
        JudgeEffects();
        JudgeHeadlines();
        return new Convergence(overall, failing, rough, [.. slowCells.Runs(findings.Presences)]);
    }

    private static string Name(string quantity, string category) => $"the {quantity} of '{category}'";

    private static IEnumerable<(string, Statistics)> Named(string quantity, IEnumerable<Estimate> numbers) =>
        numbers.Select(number => (Name(quantity, number.Name), number.Statistics));

    private static Mixing SlowAmong(IEnumerable<(string Name, Statistics Draws)> quantities) =>
        Mixing.Of(quantities.Where(quantity => Mixing.IsSlow(quantity.Draws)));

    private void JudgeTables()
    {
        JudgeTable("share", fit.Proportions());
        foreach (string state in fit.StateNames)
        {
            JudgeTable($"state '{state}'", fit.States(state, coordinates));
        }

        foreach (string component in FitSummaries.SeveralComponents(fit))
        {
            JudgeTable($"component '{component}'", fit.Contribution(component, coordinates));
        }

        if (fit.Model.HasSlope)
        {
            JudgeTable("growth", fit.Growth(GrowthPer, coordinates));
        }

        // η is in no summary file, and has a row for each replicate.
        if (everyCell)
        {
            Require("log-ratio", fit.LogRatios(coordinates).Summarize(cancellation).Estimates());
        }
    }

    private void JudgeTable(string quantity, Draws draws)
    {
        Summary table = draws.Summarize(cancellation);
        Presences presences = findings.Presences;
        string[] names = [.. table.Columns.Select(category => Name(quantity, category))];
        int[] places = [.. table.Columns.Select(presences.PlaceOf)];
        IEnumerable<(string Name, Statistics Draws)> Cells(Presence least)
        {
            for (int row = 0; row < table.RowCount; row++)
            {
                for (int column = 0; column < places.Length; column++)
                {
                    int place = places[column];
                    if (place >= 0 && presences[row, place] >= least)
                    {
                        yield return (names[column], table.StatisticsAt(row, column));
                    }
                }
            }
        }

        slowCells.Add(table, places);
        var read = Cells(everyCell ? Presence.LongAbsent : Presence.BrieflyAbsent);
        overall = overall.Join(Mixing.Of(read) with { Slow = [] });
        rough = rough.Join(Mixing.Of(read.Where(cell => Verdict.IsRough(cell.Draws))));
        if (everyCell || !Verdict.TablePasses(Cells(Presence.Counted).Select(cell => cell.Draws)))
        {
            failing = failing.Join(SlowAmong(everyCell ? read : Cells(Presence.Counted)));
        }
    }

    private void JudgeEffects()
    {
        foreach (Effect effect in findings.AllEffects)
        {
            string quantity = $"effect '{effect.Name}'";
            Mixing all = Mixing.Of(Named(quantity, effect.Draws.Summarize(cancellation).Estimates()));
            overall = overall.Join(all with { Slow = [] });
            rough = all.Slow.IsEmpty ? rough : rough.Join(all);
            Require(quantity, effect.Changes(fit.View.FalseSignRate).Select(change => change.Estimate));
        }
    }

    private void JudgeHeadlines()
    {
        foreach ((string quantity, Estimate number) in findings.Headlines(GrowthPer))
        {
            Require(quantity, [number]);
        }
    }

    /// <summary>Each of these must pass by itself.</summary>
    private void Require(string quantity, IEnumerable<Estimate> numbers)
    {
        overall = overall.Join(Mixing.Of(Named(quantity, numbers)) with { Slow = [] });
        failing = failing.Join(SlowAmong(Named(quantity, numbers)));
    }
}
