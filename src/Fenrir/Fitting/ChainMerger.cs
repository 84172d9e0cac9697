namespace Fenrir;

/// <summary>Joins the chains of fits that were run apart.</summary>
internal static class ChainMerger
{
    public static FitRecord Merge(FitRecord[] fits)
    {
        Require.InRange(fits.Length, 1, int.MaxValue, "The number of fits to merge");
        FitRecord first = fits[0];
        for (int i = 1; i < fits.Length; i++)
        {
            if (Difference(first, fits[i]) is { } difference)
            {
                throw new InputException(words =>
                    $"Fits 1 and {i + 1} differ in their {difference}. Run every chain with the same data, model and options, changing only {words(Setting.FirstChain)}."
                );
            }
        }

        (FitRecord Fit, int Index)[] chains =
        [
            .. fits.SelectMany(fit => fit.Chains.Select((_, index) => (fit, index)))
                .OrderBy(chain => chain.fit.Chains[chain.index].Number),
        ];
        ChainReport[] reports = Array.ConvertAll(chains, chain => chain.Fit.Chains[chain.Index]);
        if (reports.CountBy(report => report.Number).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } repeated)
        {
            throw new InputException(words =>
                $"Chain {repeated.Key} is in two of the fits, so its draws would count twice. Give each run its own {words(Setting.FirstChain)}."
            );
        }

        int length = first.DrawsPerChain;
        int draws = checked(length * chains.Length);
        var store = new DrawStore(draws, (long)first.Problem.Samples * first.Problem.Ratios, first.BudgetBytes);
        FitRecord merged = first with
        {
            Chains = reports,
            Parameters = new double[draws * first.Problem.Space.Parameters.Count],
            Ratios = new RatioDraws(store),
        };
        DirichletBootstrap? workspace = null;
        for (int draw = 0; draw < draws; draw++)
        {
            (FitRecord source, int index) = chains[draw / length];
            source.Ratios.Read(source, (index * length) + (draw % length), ref workspace).CopyTo(store[draw]);
            source.ParametersOf((index * length) + (draw % length)).CopyTo(merged.ParametersOf(draw));
        }

        return merged;
    }

    private static string? Difference(FitRecord a, FitRecord b) =>
        !SameData(a.Problem.Counts, b.Problem.Counts) ? "data"
        : !SameModel(a.Problem, b.Problem) ? "model"
        : a.Method != b.Method || a.Tuning != b.Tuning ? "method or its settings"
        : a.Seed != b.Seed ? "seed"
        : a.Warmup != b.Warmup ? "warm-up"
        : a.DrawsPerChain != b.DrawsPerChain ? "draws for each chain"
        : null;

    private static bool SameData(CountTable a, CountTable b) =>
        a.Categories.SequenceEqual(b.Categories)
        && a.Rows.SequenceEqual(b.Rows, (x, y) =>
            x.Occasion.Series == y.Occasion.Series
            && x.Occasion.Time == y.Occasion.Time
            && x.Counts.AsSpan().SequenceEqual(y.Counts.AsSpan())
        );

    private static bool SameModel(Problem a, Problem b) =>
        a.Space.Model.ToString() == b.Space.Model.ToString() && Numbers(a).SequenceEqual(Numbers(b));

    /// <summary>Every number through which the model meets the data, since its description rounds some and omits others.</summary>
    private static IEnumerable<double> Numbers(Problem problem)
    {
        var gains = new FilterGains(problem.Schedule);
        gains.SetParameters(problem.Space.Parameters.Central());
        return problem
            .Space.Parameters.Priors.SelectMany(prior => new[] { prior.First, prior.Second })
            .Append(problem.Space.DegreesOfFreedom)
            .Concat(problem.Space.Model.Covariance.ShapeMatrix ?? [])
            .Concat(problem.Schedule.Series.SelectMany(series => series.Start.Mean.Concat(series.Start.Variance)))
            .Concat(problem.Schedule.Observations)
            .Concat(problem.Schedule.Gammas)
            .Concat(gains.Transitions)
            .Concat(gains.StateVariances);
    }
}
