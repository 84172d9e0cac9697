using System.Collections.Concurrent;

namespace Fenrir;

/// <summary>
/// The categories in which some groups differ from another, each against the median category at that time. One
/// procedure of Benjamini and Hochberg runs over all groups and categories.
/// </summary>
internal sealed class CurveChanges
{
    private readonly (Draws Curve, Draws Mean)[] groups;
    private readonly CurveTest[][] tests;
    private readonly double[][] rates;
    private readonly ConcurrentDictionary<(int Group, double Rate), ImmutableArray<ChangedCategory>> listed = [];

    /// <param name="centred">Each group's differences in CLR, over time and on average.</param>
    public CurveChanges((Draws Curve, Draws Mean)[] centred)
    {
        groups = Array.ConvertAll(centred, own =>
            (ChangedCategory.AgainstMedian(own.Curve), ChangedCategory.AgainstMedian(own.Mean))
        );
        tests = Array.ConvertAll(groups, own => TestsOf(own.Curve, own.Mean));
        double[] tails = [.. tests.SelectMany(own => own).Select(test => test.Tail)];
        rates = [.. ChangedCategory.RatesOf(tails).Chunk(tests[0].Length)];
    }

    /// <summary>The least rate at which anything is listed, which is Simes' p-value for no difference at all.</summary>
    public double P => rates.Min(own => own.Min());

    /// <summary>Each stretch of time in which a category differs, surest category first.</summary>
    public ImmutableArray<ChangedCategory> Of(int place, double falseSignRate) =>
        listed.GetOrAdd((place, falseSignRate), _ => List(place, falseSignRate));

    /// <summary>Each category's p-value in a group, which allows for its times but not for other categories.</summary>
    public IEnumerable<(string Category, double Tail)> Tails(int place) =>
        groups[place].Curve.Columns.Zip(tests[place], (name, test) => (name, test.Tail));

    private static CurveTest[] TestsOf(Draws curve, Draws mean)
    {
        Matrix ofMean = mean.Read(0, mean.NewTarget());
        CurveTest[] tests =
        [
            .. curve.Columns.Select((_, column) => new CurveTest(Standardise(ofMean.Row(column)).Tail)),
        ];
        Matrix now = curve.NewTarget();
        Matrix before = curve.NewTarget();
        for (int time = 0; time < curve.RowCount; time++)
        {
            curve.Read(time, now);
            foreach ((int column, CurveTest test) in tests.Index())
            {
                Span<double> draws = now.Row(column);
                (double tail, int sign) = Standardise(draws);
                test.Add(
                    tail,
                    sign,
                    Elementwise.Dot(draws, ofMean.Row(column)),
                    Elementwise.Dot(draws, before.Row(column))
                );
            }

            (now, before) = (before, now);
        }

        return tests;
    }

    /// <summary>Gives the draws' tail at 0 and their sign, and leaves them centred with a length of 1.</summary>
    private static (double Tail, int Sign) Standardise(Span<double> draws)
    {
        double mean = Elementwise.Sum(draws) / draws.Length;
        double squares = Math.Max(0, Elementwise.Dot(draws, draws) - (draws.Length * mean * mean));
        double tail = ChangedCategory.TwoSidedTail(mean, Math.Sqrt(squares / (draws.Length - 1)), draws);
        Elementwise.Shift(-mean, draws, draws);
        Elementwise.Scale(1 / Math.Sqrt(squares), draws, draws);
        return (tail, Math.Sign(mean));
    }

    private ImmutableArray<ChangedCategory> List(int place, double falseSignRate)
    {
        (Draws curve, Draws mean) = groups[place];
        double[] ofGroup = rates[place];
        double[] all = [.. rates.SelectMany(own => own)];
        double level = falseSignRate * all.Count(rate => rate <= falseSignRate) / all.Length;

        // Where only the mean is clear, it stands for the whole study.
        Stretch[] stretches =
        [
            .. from test in tests[place].Index()
            where ofGroup[test.Index] <= falseSignRate
            orderby test.Item.Tail
            let clear = test.Item.Stretches(level)
            from times in clear.DefaultIfEmpty((First: 0, Last: curve.RowCount - 1))
            select new Stretch(test.Index, times.First, times.Last, IsMean: clear.Count == 0),
        ];
        if (stretches.Length == 0)
        {
            return [];
        }

        Estimate[] estimates = mean.EstimatesOf(
            MeansOver(stretches, curve, mean),
            Array.ConvertAll(stretches, stretch => curve.Columns[stretch.Column])
        );
        return
        [
            .. stretches.Zip(estimates, (stretch, estimate) =>
                new ChangedCategory(estimate, ofGroup[stretch.Column])
                {
                    From = curve.Occasions[stretch.First].Time,
                    To = curve.Occasions[stretch.Last].Time,
                }
            ),
        ];
    }

    /// <summary>A row of draws for each stretch.</summary>
    private static Matrix MeansOver(Stretch[] stretches, Draws curve, Draws mean)
    {
        var means = new Matrix(stretches.Length, curve.Count);
        Matrix values = mean.Read(0, mean.NewTarget());
        foreach ((int row, Stretch stretch) in stretches.Index().Where(own => own.Item.IsMean))
        {
            values.Row(stretch.Column).CopyTo(means.Row(row));
        }

        IEnumerable<IGrouping<int, int>> byTime =
            from stretch in stretches.Index()
            where !stretch.Item.IsMean
            from time in Enumerable.Range(stretch.Item.First, stretch.Item.Times)
            group stretch.Index by time;
        foreach (IGrouping<int, int> places in byTime)
        {
            curve.Read(places.Key, values);
            foreach (int place in places)
            {
                Elementwise.AddScaled(
                    means.Row(place),
                    1.0 / stretches[place].Times,
                    values.Row(stretches[place].Column)
                );
            }
        }

        return means;
    }

    private sealed record Stretch(int Column, int First, int Last, bool IsMean)
    {
        public int Times => Last - First + 1;
    }
}
