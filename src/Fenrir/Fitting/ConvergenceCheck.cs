namespace Fenrir;

/// <summary>Measures the <see cref="Convergence"/> of a fit's chains.</summary>
internal sealed class ConvergenceCheck
{
    /// <summary>However shallow the samples, a share this large matters to a reader.</summary>
    private const double AlwaysDetectable = 0.01;

    /// <summary>Estimates of an ESS are noisy, so a stretch goes on over this many cells that pass.</summary>
    private const int LongestLull = 5;

    private readonly FitRecord fit;
    private readonly Design design;

    /// <summary>The CLR of η: a row of categories for each sample.</summary>
    private readonly Statistics[] cells;
    private readonly bool[] isDetectable;

    private ConvergenceCheck(FitRecord fit, CancellationToken cancellation)
    {
        this.fit = fit;
        design = fit.Design;
        cells = CellStatistics.OfClr(fit, cancellation);
        long medianDepth = design.Observed.Select(row => row.Total).Order().ElementAt(design.Samples / 2);
        double leastShare = Math.Min(AlwaysDetectable, 1.0 / Math.Max(medianDepth, design.Categories));
        isDetectable =
        [
            .. cells.Chunk(design.Categories).SelectMany(MedianShares).Select(share => share >= leastShare),
        ];
    }

    public static Convergence Of(FitRecord fit, CancellationToken cancellation) =>
        fit.IsIndependent
            ? Convergence.OfIndependent(fit.Draws)
            : new ConvergenceCheck(fit, cancellation).Measure(cancellation);

    private static IEnumerable<double> MedianShares(Statistics[] sample)
    {
        double largest = sample.Max(cell => cell.Median);
        double total = sample.Sum(cell => Math.Exp(cell.Median - largest));
        return sample.Select(cell => Math.Exp(cell.Median - largest) / total);
    }

    private Convergence Measure(CancellationToken cancellation)
    {
        (string Name, Statistics Draws)[] learned = MeasureParameters();
        Mixing parameters = Mixing.Of(learned);
        IEnumerable<int> every = Enumerable.Range(0, cells.Length);
        Mixing all = MixingOf(every);
        if (fit.Settings is not ExactSettings { EveryCell: false })
        {
            return new Convergence(
                parameters,
                all,
                all,
                parameters.SlowCount == 0,
                all.SlowCount == 0,
                [.. Stretches()]
            );
        }

        ParameterLayout layout = design.Space.Parameters;
        return new Convergence(
            parameters,
            all,
            MixingOf(every.Where(cell => isDetectable[cell])),
            learned
                .Zip(layout.Learned, (own, i) => Verdict.ParameterPasses(own.Draws, layout.Priors[i].IsOfFraction))
                .All(passes => passes),
            Verdict.CellsPass(design, Detectable(cells), () => Detectable(CellStatistics.OfShares(fit, cancellation))),
            [.. Stretches()]
        );
    }

    private Statistics[] Detectable(Statistics[] table) => [.. table.Where((_, cell) => isDetectable[cell])];

    private Mixing MixingOf(IEnumerable<int> chosen) =>
        Mixing.Of(chosen.Select(cell => (design.Counts.Categories[cell % design.Categories], cells[cell])));

    private (string, Statistics)[] MeasureParameters()
    {
        ParameterLayout layout = design.Space.Parameters;
        var draws = new Matrix(layout.Count, fit.Draws);
        Matrix.Transpose(new MatrixSpan(fit.Parameters, fit.Draws, layout.Count), draws.Span);
        var summarizer = new CellSummarizer(fit.Shape);
        return Array.ConvertAll(layout.Learned, i => (layout.Names[i], summarizer.Summarize(draws.Row(i))));
    }

    private IEnumerable<SlowRun> Stretches() =>
        from category in Enumerable.Range(0, design.Categories)
        from series in design.Schedule.Series
        from run in SlowRuns(category, series)
        select new SlowRun(
            category,
            run[0] / design.Categories,
            run[^1] / design.Categories,
            run.Min(cell => Mixing.EssOf(cells[cell])),
            run.Any(cell => isDetectable[cell])
        );

    private List<List<int>> SlowRuns(int category, SeriesRun series)
    {
        List<List<int>> runs = [];
        int lull = LongestLull + 1;
        for (int sample = series.FirstSample; sample < series.FirstSample + series.Samples; sample++)
        {
            int cell = (sample * design.Categories) + category;
            if (!Mixing.IsSlow(cells[cell]))
            {
                lull++;
                continue;
            }

            if (lull > LongestLull)
            {
                runs.Add([]);
            }

            runs[^1].Add(cell);
            lull = 0;
        }

        return runs;
    }
}
