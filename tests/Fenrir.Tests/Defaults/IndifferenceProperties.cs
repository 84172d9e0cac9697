using System.Globalization;
using FsCheck;

namespace Fenrir.Tests;

/// <summary>With the defaults, results do not depend on how a table happens to be written down.</summary>
public class IndifferenceProperties
{
    private static readonly Model Defaults = Model.Of(Component.Trend(), Component.Regression("x"));

    [SeededProperty(MaxTest = 10)]
    public void The_order_of_rows_changes_no_draw(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        CountRow[] rows = Rows(random);
        double[] before = Fit(rows);
        random.Shuffle(rows);
        Assert.Equal(before, Fit(rows));

        static double[] Fit(CountRow[] rows)
        {
            Posterior fit = Defaults.Sample(Table(rows), new SampleOptions { Draws = 16, Warmup = 20 });
            IEnumerable<Estimate> shares = fit.Proportions().Summarize().Estimates().OrderBy(cell => cell.Series);
            return [.. fit.Parameters().All(), .. shares.Select(cell => cell.Mean)];
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void A_covariates_offset_and_unit_change_nothing(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        double magnitude = Math.Pow(10, random.Next(-6, 7));
        double unit = random.Next(2) == 0 ? magnitude : -magnitude;
        double offset = 1000 * random.NextDouble() * unit;
        SamePosterior(random, at => new(at.Time, at.Series, Covariates.None.With("x", offset + (unit * X(at)))));
    }

    [SeededProperty(MaxTest = 25)]
    public void The_origin_and_unit_of_time_change_nothing(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        double unit = Math.Pow(10, random.Next(-4, 5));
        double origin = random.Next(-1000, 1000) * unit;
        SamePosterior(random, at => new(origin + (unit * at.Time.Value), at.Series, at.Covariates));
    }

    [SeededProperty(MaxTest = 10)]
    public void Dates_give_what_numbers_give(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        var origin = new DateTime(2024, 2, 10, 0, 0, 0, DateTimeKind.Utc);
        SamePosterior(random, at => new(origin.AddDays(at.Time.Value), at.Series, at.Covariates));
    }

    /// <summary>
    /// Rounding would send two chains apart, so this compares what they sample: the priors, and the density of η at
    /// random points.
    /// </summary>
    private static void SamePosterior(Random random, Func<Occasion, Occasion> rewrite)
    {
        CountRow[] rows = Rows(random);
        Problem first = Problem.Of(Defaults, Table(rows), Replicates.AsGiven);
        Problem second = Problem.Of(Defaults, Table(rows.Select(Rewritten)), Replicates.AsGiven);
        double[] eta = [.. Enumerable.Range(0, (int)first.RatioCells).Select(_ => 6 * random.NextDouble())];
        double[] shifts = [.. first.Space.Parameters.Priors.Select(_ => (4 * random.NextDouble()) - 2)];
        Expect.Close(LogDensity(first, eta, shifts), LogDensity(second, eta, shifts), 1e-7);

        CountRow Rewritten(CountRow row)
        {
            Occasion at = rewrite(row.Occasion);
            return CountRow.Of(at.Time, row.Counts, at.Series, at.Covariates);
        }
    }

    /// <summary>At parameters that lie so far from the centres of their priors, on their unbounded scales.</summary>
    private static double LogDensity(Problem problem, double[] eta, double[] shifts)
    {
        var state = new ChainState(problem, problem.Striped.NewLogits());
        problem.Striped.ToLogits(eta, problem.Ratios, state.Logits.Flat);
        ParameterLayout layout = problem.Space.Parameters;
        double[] point =
        [
            .. layout.Learned.Select(i => layout.Priors[i].ToUnbounded(layout.Priors[i].Centre) + shifts[i]),
        ];
        return new ParameterPosterior(state, layout.Learned).At(point);
    }

    private static double X(Occasion at) => double.Parse(at.Covariates["x"], CultureInfo.InvariantCulture);

    private static CountTable Table(IEnumerable<CountRow> rows) => CountTable.FromRows(["a", "b", "c"], rows);

    /// <summary>Two series at uneven times, with replicates that differ in their covariate.</summary>
    private static CountRow[] Rows(Random random)
    {
        var rows = new List<CountRow>();
        foreach (string series in new[] { "one", "two" })
        {
            for (int time = 0; time < 12; time++)
            {
                bool isVisited = time < 3 || random.Next(4) > 0;
                int replicates = isVisited ? random.Next(1, 3) : 0;
                for (int i = 0; i < replicates; i++)
                {
                    long[] counts = [random.Next(1, 40), random.Next(5), random.Next(300)];
                    Covariates covariates = Covariates.None.With("x", random.NextDouble());
                    rows.Add(CountRow.Of(time, counts, series, covariates));
                }
            }
        }

        return [.. rows];
    }
}
