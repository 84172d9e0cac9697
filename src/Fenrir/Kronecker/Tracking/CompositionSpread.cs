namespace Fenrir;

/// <summary>Describes a forecast composition, category by category. One thread's workspace.</summary>
internal sealed class CompositionSpread(ImmutableArray<string> categories)
{
    private readonly ProportionTable table = new(categories);
    private readonly LogOdds odds = new(categories.Length);
    private readonly double[] evenWeights = [.. categories.Select(_ => 1.0 / categories.Length)];
    private readonly double[] sigmaTimesWeights = new double[categories.Length];

    /// <summary>With the excess variance, which acts on intervals in the same way.</summary>
    private readonly double[] slack = new double[categories.Length];

    [MethodImpl(Jit.Hot)]
    public void Describe(StateForecast forecast, Matrix sigma, CategoryMonitor[] watches, Span<CategoryEstimate> target)
    {
        int count = categories.Length;
        double scale = forecast.SignalVariance;
        for (int d = 0; d < count; d++)
        {
            slack[d] = forecast.Slack[d] + watches[d].Excess.Shown;
        }

        odds.Set(forecast.Signal, sigma, slack);
        double centre = Elementwise.Sum(odds.Logits) / count;
        double varianceOfCentre = LogOdds.Project(sigma, evenWeights, sigmaTimesWeights);
        double slackOfCentre = Elementwise.Sum(slack) / count / count;
        for (int d = 0; d < count; d++)
        {
            double own = d < sigma.Rows ? sigma[d, d] : 0;
            double clrVariance = scale * (own - (2 * sigmaTimesWeights[d]) + varianceOfCentre);
            double clrSlack = (slack[d] * (1 - (2.0 / count))) + slackOfCentre;
            table.Odds[d] = odds.Means[d];
            table.OddsVariances[d] = (scale * odds.UnitVariances[d]) + odds.SlackVariances[d];
            table.Clrs[d] = odds.Logits[d] - centre;
            table.ClrVariances[d] = clrVariance + clrSlack;
        }

        table.Write(odds.Shares, target);
    }
}
