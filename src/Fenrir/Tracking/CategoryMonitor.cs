namespace Fenrir;

/// <summary>
/// Whether one category still behaves as the fit says. An alarm sets it loose: it gets variance of its own, its slack,
/// until it has kept still for a while. The rules are under "When the fit no longer holds" in docs/mathematics.md.
/// </summary>
/// <remarks>The default value is a fresh watch.</remarks>
internal struct CategoryMonitor
{
    /// <summary>The odds that an alarm needs, before allowing for the number of categories.</summary>
    private const double AlarmOdds = 5000;

    /// <summary>
    /// Above Bonferroni's 1, because among many categories the fit underestimates some one's variance.
    /// </summary>
    private const double PowerOfCategories = 1.5;

    /// <summary>The shift, in sd, that the quick detector looks for. One score of about 5 sets it off.</summary>
    private const double AbruptShift = 2.5;

    /// <summary>
    /// A zero where next to nothing was expected says little, so it costs only this shift's half nat.
    /// </summary>
    private const double SilentShift = 1;

    /// <summary>A smaller shift takes too long to tell from noise.</summary>
    private const double LeastShift = 0.6;

    /// <summary>The samples to the first review after a first alarm.</summary>
    private const double FirstPatience = 8;

    /// <summary>It is on probation for this many times its patience after it settles.</summary>
    private const double Probation = 3;

    /// <summary>The share of the usual evidence that raises an alarm while it is loose or on probation.</summary>
    private const double SuspectThreshold = 0.65;

    /// <summary>Growth of the slack stops at an sd of 5 nats, which spans any share that can be counted.</summary>
    private const double MostSlack = 25;

    /// <summary>The noise of few counts is no sign of movement, so it earns no more growth than this.</summary>
    private const double MostGrowthFromNoise = 0.5;

    /// <summary>The growth is this many squared moves, so that the next move may well be larger.</summary>
    private const double GrowthPerSquaredMove = 2;

    /// <summary>What is left of the growth after a sample that does not renew it.</summary>
    private const double GrowthKept = 0.3;

    /// <summary>Slack below this share of the model's own variance changes no interval by over 1%.</summary>
    private const double NegligibleSlack = 0.02;

    /// <summary>A net move within 2 sd, squared, is keeping still.</summary>
    private const double StillMove = 4;

    /// <summary>A category expected this often has vanished if its counts stop. A rarer one comes and goes.</summary>
    private const double CommonCount = 2;

    /// <summary>A move of over 4 sd, squared, is a leap.</summary>
    private const double Leap = 16;

    /// <summary>A leap was an outlier if the next sample leaves less than this share of it.</summary>
    private const double LeftOfOutlier = 1.0 / 3;

    /// <summary>It has no part in alarms.</summary>
    public ExcessVariance Excess;

    private CusumTest gradual;
    private CusumTest abrupt;

    /// <summary>The variance of its log abundance beyond the model's.</summary>
    private double slack;

    /// <summary>What a step adds to the slack.</summary>
    private double growth;

    /// <summary>1 or −1 while it is loose, for the side of the last alarm. Otherwise 0.</summary>
    private double direction;

    /// <summary>The samples between reviews. It is 0 once probation is over.</summary>
    private double patience;

    /// <summary>The samples since the last alarm or review.</summary>
    private double age;

    /// <summary>How far the samples have moved it since then.</summary>
    private double moved;

    /// <summary>The most counts that were expected of it at an alarm, since it came loose.</summary>
    private double prominence;

    public CategoryMonitor(in MonitorRecord saved)
    {
        Excess = new ExcessVariance(saved.Excess, saved.ShownExcess);
        gradual = new CusumTest(saved.GradualRise, saved.GradualFall);
        abrupt = new CusumTest(saved.AbruptRise, saved.AbruptFall);
        slack = saved.Slack;
        growth = saved.Growth;
        direction = saved.Direction;
        patience = saved.Patience;
        age = saved.Age;
        moved = saved.Moved;
        prominence = saved.Prominence;
    }

    public readonly MonitorRecord Record =>
        new(
            Excess.Whole,
            Excess.Shown,
            gradual.Rise,
            gradual.Fall,
            abrupt.Rise,
            abrupt.Fall,
            slack,
            growth,
            direction,
            patience,
            age,
            moved,
            prominence
        );

    public readonly bool IsLoose => direction != 0;

    /// <summary>The evidence, in nats, that an alarm needs.</summary>
    public static double ThresholdAmong(int categories) =>
        Math.Log(AlarmOdds) + (PowerOfCategories * Math.Log(categories));

    /// <summary>The slack some steps on. Past one step it grows as their square, as a steady drift's would.</summary>
    public readonly double SlackAfter(double steps)
    {
        double grown = slack + (growth * steps * Math.Max(1, steps));
        return Math.Max(slack, Math.Min(grown, MostSlack));
    }

    public void Wait(double steps) => slack = SlackAfter(steps);

    /// <summary>Weighs a sample's error, and sets the category loose if the evidence passes the threshold.</summary>
    /// <param name="error">The error.</param>
    /// <param name="gain">The signal's share of the error's variance.</param>
    /// <param name="expected">n π (1 − π), which is about the expected count or that of the others.</param>
    /// <param name="threshold">The evidence needed, in nats.</param>
    [MethodImpl(Jit.Hot)]
    public void Weigh(CategoryError error, double gain, double expected, double threshold)
    {
        // The shift that matters is the one that takes the truth outside the signal's interval.
        gradual.Add(error.Score, Math.Max(LeastShift, 2 * Math.Sqrt(gain)));
        abrupt.Add(error.Score, error.IsSilent ? SilentShift : AbruptShift);
        double needed = patience > 0 ? SuspectThreshold * threshold : threshold;
        if (Math.Max(gradual.Evidence, abrupt.Evidence) > needed)
        {
            RaiseAlarm(error);
            prominence = Math.Max(prominence, expected);
        }
        else if (patience > 0)
        {
            age++;
            EndProbationIfDue();
        }
    }

    /// <summary>Takes in what a sample did to it, when it has slack.</summary>
    /// <param name="move">How far the sample moved the estimate of its log-odds.</param>
    /// <param name="modelVariance">The model's variance for its log-odds before the sample.</param>
    /// <param name="noiseVariance">The sample's variance about the signal.</param>
    /// <param name="steps">The steps since the sample before.</param>
    /// <param name="edge">−1 if it had no counts, 1 if it had all of them, otherwise 0.</param>
    public void Learn(double move, double modelVariance, double noiseVariance, double steps, int edge)
    {
        // What the sample leaves of the slack and the model's variance together, less what it leaves of the latter.
        double known = modelVariance + noiseVariance;
        slack *= noiseVariance / known * (noiseVariance / (known + slack));
        if (IsLoose)
        {
            RenewGrowth(move, noiseVariance, steps);

            // A level's variance for each step is what a steady filter removes at each sample.
            Review(move, slack + modelVariance, modelVariance * modelVariance / known, edge);
            return;
        }

        slack = slack < NegligibleSlack * modelVariance ? 0 : slack;
    }

    private void EndProbationIfDue()
    {
        if (!IsLoose && age > Probation * patience)
        {
            patience = 0;
            age = 0;
        }
    }

    private void RaiseAlarm(CategoryError error)
    {
        if (!IsLoose)
        {
            // A slow drift passes for stillness over a few samples, so each relapse doubles the wait.
            patience = Math.Max(FirstPatience, 2 * patience);
        }

        slack += (error.Gap * error.Gap) + Math.Min(error.CountingVariance, MostGrowthFromNoise);
        direction = Math.CopySign(1, error.Score);
        gradual = default;
        abrupt = default;
        age = 0;
        moved = 0;
    }

    /// <summary>
    /// Growth as large as the noise keeps the gain above 0.6, so that even a hidden drift lags little.
    /// </summary>
    private void RenewGrowth(double move, double noiseVariance, double steps)
    {
        double needed = Math.Max(GrowthPerSquaredMove * move * move, Math.Min(noiseVariance, MostGrowthFromNoise));
        double span = Math.Max(1, steps);
        growth = Math.Max(GrowthKept * growth, needed / (span * span));
    }

    private void Review(double move, double variance, double stepVariance, int edge)
    {
        if (age == 1)
        {
            // So far it has moved by the alarm's own correction, which is no part of a drift.
            bool wasOutlier =
                moved * moved > Leap * variance && Math.Abs(moved + move) < LeftOfOutlier * Math.Abs(moved);
            moved = 0;
            if (wasOutlier)
            {
                Settle();
                return;
            }
        }

        moved += move;
        if (age < patience)
        {
            return;
        }

        // A category that left the range of the counts may be moving still, unseen.
        bool outOfSight = edge == direction && prominence >= CommonCount;
        double varianceOfMove = (2 * variance) + (patience * stepVariance);
        if (!outOfSight && moved * moved < StillMove * varianceOfMove)
        {
            Settle();
            return;
        }

        // It is still on the move, so it must keep still for longer to be believed.
        patience *= 2;
        age = 1;
        moved = 0;
    }

    private void Settle()
    {
        direction = 0;
        growth = 0;
        prominence = 0;
        age = 0;
        moved = 0;
    }
}
