namespace Fenrir;

/// <summary>Joins the chains of fits that were run apart.</summary>
internal static class ChainMerger
{
    public static FitRecord Merge(FitRecord[] fits, CancellationToken cancellation = default)
    {
        Require.InRange(fits.Length, 1, int.MaxValue, "The number of fits to merge");
        RequireAlike(fits);
        SourceChain[] chains = [.. fits.SelectMany(ChainsOf).OrderBy(chain => chain.Report.Number)];
        RequireDistinct(chains);

        FitRecord first = fits[0];
        int length = first.DrawsPerChain;
        int draws = checked(length * chains.Length);
        int parameterCount = first.Design.Space.Parameters.Count;
        double[] parameters = new double[draws * parameterCount];
        DrawStore store = DrawStore.Filled(draws, first.Engine.DrawWidth, first.BudgetBytes, CopyDraws);
        return first with
        {
            Chains = Array.ConvertAll(chains, chain => chain.Report),
            Parameters = parameters,
            KnownConvergence = null,
            JudgingSeconds = 0,
            Kept = new KeptDraws(store),
        };

        void CopyDraws(DrawStore target)
        {
            IDrawMaker? workspace = null;
            for (int draw = 0; draw < draws; draw++)
            {
                cancellation.ThrowIfCancellationRequested();
                (FitRecord source, int index) = chains[draw / length];
                int sourceDraw = (index * length) + (draw % length);
                using DrawLease kept = source.Kept.Read(source, sourceDraw, ref workspace);
                kept.Values.CopyTo(target.RoomFor(draw));
                source.ParametersOf(sourceDraw).CopyTo(parameters.AsSpan(draw * parameterCount));
            }
        }
    }

    private static IEnumerable<SourceChain> ChainsOf(FitRecord fit) =>
        fit.Chains.Select((_, index) => new SourceChain(fit, index));

    private static void RequireAlike(FitRecord[] fits)
    {
        for (int i = 1; i < fits.Length; i++)
        {
            if (Difference(fits[0], fits[i]) is { } difference)
            {
                throw new InputException(words =>
                    $"Fits 1 and {i + 1} differ in their {difference}. "
                    + "Run every chain with the same data, model and options, changing only "
                    + $"{words(Setting.FirstChain)}."
                );
            }
        }
    }

    private static void RequireDistinct(SourceChain[] ordered)
    {
        for (int i = 1; i < ordered.Length; i++)
        {
            int number = ordered[i].Report.Number;
            if (number == ordered[i - 1].Report.Number)
            {
                throw new InputException(words =>
                    $"Chain {number} is in two of the fits, so its draws would count twice. "
                    + $"Give each run its own {words(Setting.FirstChain)}."
                );
            }
        }
    }

    private static string? Difference(FitRecord a, FitRecord b) =>
        !SameData(a.Design, b.Design) ? "data"
        : !SameModel(a.Design, b.Design) ? "model"
        : a.Settings != b.Settings ? "method or its settings"
        : a.Seed != b.Seed ? "seed"
        : a.Warmup != b.Warmup ? "warm-up"
        : a.DrawsPerChain != b.DrawsPerChain ? "draws for each chain"
        : null;

    private static bool SameData(Design a, Design b) =>
        a.Counts.Categories.SequenceEqual(b.Counts.Categories)
        && a.Counts.Rows.SequenceEqual(b.Counts.Rows, SameRow)
        && a.Observed.Zip(b.Observed, SameRow).All(same => same);

    private static bool SameRow(CountRow a, CountRow b) =>
        a.Occasion.Coincides(b.Occasion)
        && a.Counts.AsSpan().SequenceEqual(b.Counts.AsSpan())
        && a.Unasked.SequenceEqual(b.Unasked);

    private static bool SameModel(Design a, Design b) =>
        a.Space.Model.ToString() == b.Space.Model.ToString()
        && Numbers(a).SequenceEqual(Numbers(b))
        && Groups(a).SequenceEqual(Groups(b));

    private static IEnumerable<string> Groups(Design design) =>
        design.Counts.Rows.Select(row => row.Occasion.Covariates.Describe(design.Space.Model.GroupingCovariates));

    /// <summary>
    /// Every number through which the model meets the data, since its description rounds some and omits others.
    /// </summary>
    private static double[] Numbers(Design design)
    {
        var gains = new FilterGains(design.Schedule, keepCovariances: true);
        gains.SetParameters(design.Space.Parameters.Central());
        return
        [
            .. design.Space.Parameters.Priors.SelectMany(prior => new[] { prior.First, prior.Second }),
            design.Space.Model.Covariance.DegreesOfFreedom ?? 0,
            .. design.Space.Model.Covariance.ShapeMatrix ?? [],
            .. design.Schedule.Series.SelectMany(series => series.Start.Mean),
            .. design.Schedule.Series.SelectMany(series => gains.CovariancesAt(series.StartPoint).ToArray()),
            .. design.Schedule.Observations,
            .. design.Schedule.Gammas,
            .. gains.Transitions,
            .. gains.StateVariances,
        ];
    }

    private sealed record SourceChain(FitRecord Fit, int Index)
    {
        public ChainReport Report => Fit.Chains[Index];
    }
}
