namespace Fenrir;

/// <summary>
/// Shows each category's <see cref="CategoryMonitor"/> what a sample did to it. One thread's workspace.
/// </summary>
internal sealed class FactorMonitor(SampleAssimilator reader)
{
    private readonly SignalForecast forecast = reader.Forecast;
    private readonly double threshold = CategoryMonitor.ThresholdAmong(reader.Forecast.Model.Categories);

    /// <summary>
    /// Weighs the solved sample, solves it again after an alarm, and lets the watches with slack learn.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(Span<CategoryMonitor> watches, double steps)
    {
        if (Weigh(watches))
        {
            reader.SolveAgain();
        }

        Span<double> slack = forecast.Slack;
        for (int d = 0; d < watches.Length; d++)
        {
            if (slack[d] > 0 && reader.Sample.Asked[d] > 0)
            {
                Teach(ref watches[d], d, steps);
            }
        }
    }

    /// <summary>Returns whether any slack has grown.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Weigh(Span<CategoryMonitor> watches)
    {
        CellFit cells = reader.Solved.Cells;
        Span<double> counts = reader.Sample.Counts,
            logCounts = reader.Sample.LogCounts,
            asked = reader.Sample.Asked;
        Span<double> bases = cells.Bases,
            moves = cells.Moves,
            scores = cells.Scores,
            expected = cells.Expected;
        Span<double> known = cells.Known,
            weights = cells.Weights,
            walks = forecast.StepVariances,
            slack = forecast.Slack;
        bool hasGrown = false;
        for (int d = 0; d < watches.Length; d++)
        {
            if (asked[d] == 0)
            {
                continue;
            }

            double gap = (counts[d] > 0 ? logCounts[d] : CategoryError.LogOfNoCount) - bases[d] - moves[d];
            var error = new CategoryError(counts[d] == 0 && gap > 0 ? 0 : scores[d], gap, 1 / Math.Max(1, counts[d]));
            watches[d].Weigh(error, (known[d] + walks[d]) * weights[d], expected[d], threshold);
            double now = watches[d].SlackAfter(0);
            hasGrown |= now > slack[d];
            slack[d] = now;
        }

        return hasGrown;
    }

    private void Teach(ref CategoryMonitor watch, int d, double steps)
    {
        const double LeastWeight = 1e-12;
        SampleSolver solved = reader.Solved;
        double ofModel = forecast.OwnVariances[d] + (solved.Tails.Kappa * forecast.StepVariances[d]);
        double ofSignal = ofModel + forecast.Slack[d];
        double ofNoise = Math.Max(
            forecast.Model.Noise[d],
            (1 / Math.Max(LeastWeight, solved.Cells.Weights[d])) - ofSignal
        );
        double count = reader.Sample.Counts[d];
        int edge = (count == reader.Sample.Total ? 1 : 0) - (count == 0 ? 1 : 0);
        // From its first alarm on, a category that the fit never counted is known by its own counts.
        watch.Excess = default;
        watch.Learn(ofSignal * solved.Cells.Pulls[d], ofModel, ofNoise, steps, edge);
    }
}
