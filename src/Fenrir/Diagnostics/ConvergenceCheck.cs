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
        JudgeGroups();
        JudgeHeadlines();

        // Σ must be formed, and can only make a fit that passes partly converged.
        if (failing.Slow.IsEmpty)
        {
            JudgeCovariance();
        }

        return new Convergence(overall, failing, rough, slowCells.Runs(findings.Presences));
    }

    private static string Name(string quantity, string category) => $"the {quantity} of '{category}'";

    private static IEnumerable<(string, Statistics)> Named(string quantity, IEnumerable<Estimate> numbers) =>
        numbers.Select(number => (Name(quantity, number.Name), number.Statistics));

    private static Mixing SlowAmong(IEnumerable<(string Name, Statistics Draws)> quantities) =>
        Mixing.Of(quantities.Where(quantity => Mixing.IsSlow(quantity.Draws)));

    private void JudgeTables()
    {
        JudgeTable("proportion", fit.Proportions());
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
        Presences presences = findings.Presences;
        JudgeTable(quantity, draws, (row, category) => presences[row, category], slowCells);
    }

    /// <param name="quantity">What the table holds.</param>
    /// <param name="draws">The table.</param>
    /// <param name="presenceAt">What the counts say of a row and a category.</param>
    /// <param name="stretches">Hears of each slow cell, if the rows are those of the samples.</param>
    [MethodImpl(Jit.Hot)]
    private void JudgeTable(string quantity, Draws draws, Func<int, int, Presence> presenceAt, SlowCells? stretches)
    {
        Summary table = draws.Summarize(cancellation);
        int[] places = [.. table.Columns.Select(findings.Presences.PlaceOf)];
        Presence leastRead = everyCell ? Presence.LongAbsent : Presence.BrieflyAbsent;
        Presence leastRequired = everyCell ? Presence.LongAbsent : Presence.Counted;
        var read = new WorstCells(places.Length);
        var roughCells = new WorstCells(places.Length);
        var slowRequired = new WorstCells(places.Length);
        var required = new Verdict.Tally();
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int column = 0; column < places.Length; column++)
            {
                if (places[column] < 0)
                {
                    continue;
                }

                ref readonly Statistics cell = ref table.StatisticsAt(row, column);
                Presence presence = presenceAt(row, places[column]);
                if (presence >= leastRead)
                {
                    read.Add(column, cell);
                }

                if (presence >= leastRequired)
                {
                    required.Add(cell);
                }

                if (!Mixing.IsSlow(cell))
                {
                    continue;
                }

                stretches?.Add(row, places[column], Mixing.EssOf(cell));
                if (presence >= leastRead && Verdict.IsRough(cell))
                {
                    roughCells.Add(column, cell);
                }

                if (presence >= leastRequired)
                {
                    slowRequired.Add(column, cell);
                }
            }
        }

        string[] names = [.. table.Columns.Select(category => Name(quantity, category))];
        overall = overall.Join(read.Named(names) with { Slow = [] });
        rough = rough.Join(roughCells.Named(names));
        if (everyCell || !required.Passes)
        {
            failing = failing.Join(slowRequired.Named(names));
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

    /// <summary>Other pairs of groups are differences of these.</summary>
    private void JudgeGroups()
    {
        if (findings.Comparison is not { } comparison)
        {
            return;
        }

        var pooled = new Presences(comparison.PooledCounts());
        Draws shares = comparison.Composition();
        JudgeTable("proportion in a group", shares, InOwnGroup, stretches: null);
        foreach (string group in comparison.Groups[1..])
        {
            Draws difference = comparison.Difference(group);
            JudgeTable($"difference in group '{group}'", difference, InBoth, stretches: null);

            Presence InBoth(int row, int category) =>
                new[] { comparison.Groups[0], group }.Min(label =>
                    pooled.At(label, difference.Occasions[row].Time, category)
                );
        }

        Presence InOwnGroup(int row, int category) =>
            pooled.At(shares.Occasions[row].Series, shares.Occasions[row].Time, category);
    }

    private void JudgeHeadlines()
    {
        foreach ((string quantity, Estimate number) in findings.Headlines(GrowthPer))
        {
            Require(quantity, [number]);
        }
    }

    /// <summary>The variance of a category with a long absence rests on how rare it is there.</summary>
    private void JudgeCovariance()
    {
        Presences presences = findings.Presences;
        string[] judged =
        [
            .. findings
                .CommonestFirst()
                .Take(FitFindings.KeptInCovariance)
                .Where(category => presences.IsNeverLongAbsent(presences.PlaceOf(category))),
        ];
        if (judged.Length == 0)
        {
            return;
        }

        using CovarianceDraws covariance = fit.Covariance(coordinates, judged, cancellation);
        const string Quantity = "covariance";
        Estimate[] cells = [.. covariance.Entries.Summarize(cancellation).Estimates()];
        overall = overall.Join(Mixing.Of(Named(Quantity, cells)) with { Slow = [] });
        rough = rough.Join(Mixing.Of(Named(Quantity, cells.Where(cell => Verdict.IsRough(cell.Statistics)))));
    }

    /// <summary>Each of these must pass by itself.</summary>
    private void Require(string quantity, IEnumerable<Estimate> numbers)
    {
        overall = overall.Join(Mixing.Of(Named(quantity, numbers)) with { Slow = [] });
        failing = failing.Join(SlowAmong(Named(quantity, numbers)));
    }
}
