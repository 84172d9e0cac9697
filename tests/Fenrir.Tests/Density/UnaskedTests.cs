namespace Fenrir.Tests;

/// <summary>A sample that did not ask about a category says how the others compare, and nothing more.</summary>
public class UnaskedTests
{
    private static readonly long[] Votes = [400, 350, 250];

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void The_likelihood_is_over_the_others_alone(int unasked)
    {
        double[] logits = [0.4, -1.1, 0];
        CountRow poll = Poll(1, unasked);
        JointDensity density = Data.Known.Density(CountTable.FromRows(Data.Names(3), [poll]));
        double[,] eta = Data.MatrixOfRows(logits[..2]);

        double askedOdds = poll.Asked.Sum(d => Math.Exp(logits[d]));
        double expected = poll.Asked.Sum(d => poll.Counts[d] * (logits[d] - Math.Log(askedOdds)));
        Expect.Close(expected, density.LogLikelihood(eta), 1e-12);

        const double Step = 1e-5;
        double ValueAt(double shift) => density.Evaluate([logits[0] + shift, logits[1]], new double[2]);
        Expect.Close((ValueAt(Step) - ValueAt(-Step)) / (2 * Step), density.Gradient(eta)[0, 0], 1e-6);
    }

    [Theory]
    [InlineData(0, Family.Default)]
    [InlineData(2, Family.Default)]
    [InlineData(0, Family.Papers)]
    [InlineData(2, Family.Papers)]
    public void A_fit_and_its_tracker_keep_the_share_of_a_category_that_is_left_out(int unasked, Family family)
    {
        IEnumerable<CountRow> polls = Enumerable
            .Range(1, 20)
            .Select(time => Poll(time, time % 2 == 0 ? unasked : null));
        CountTable counts = CountTable.FromRows(Data.Names(3), polls);
        Posterior fit = Model.Default.In(family).Sample(counts);
        double share = Votes[unasked] / 1000.0;
        Assert.True(fit.Diagnose().Converged);
        Expect.Close(share, fit.Proportions().Summarize().Last($"c{unasked}").Mean, 0.01);

        Tracker tracker = fit.Track();
        TrackerReport[] reports = [.. Enumerable.Range(21, 10).Select(time => tracker.Observe(Poll(time, unasked)))];
        Expect.Close(share, tracker.Current()[unasked].Proportion, 0.01);
        Assert.All(reports, report => Assert.InRange(report.Score.PValue, 0.2, 1));
        Assert.False(tracker.Stale);

        ForecastScores scores = Model.Default.In(family).ScoreForecasts(counts, new ScoringOptions { Fits = 1 });
        Assert.InRange(scores.LogScore, -7, -4);
        Assert.InRange(scores.BaselineLogScore, -7, -4);
        Assert.InRange(fit.Check().Statistics[0].PValue, 0.5, 1);
        Refused.Saying("exact method", () => Model.Default.In(family).Bootstrap(counts));
    }

    [Fact]
    public void A_category_with_counts_was_asked_about() =>
        Refused.Saying("was asked about", () => Poll(1, null).WithUnasked(1));

    private static CountRow Poll(int time, int? unasked)
    {
        CountRow row = CountRow.Of(time, Votes.Select((votes, d) => d == unasked ? 0 : votes));
        return unasked is { } category ? row.WithUnasked(category) : row;
    }
}
