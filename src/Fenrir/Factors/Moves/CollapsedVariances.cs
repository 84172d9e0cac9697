namespace Fenrir;

/// <summary>
/// Moves the variances and loadings of a narrow table, with the offset's and the factors' parts of every shock
/// integrated out. With those held, a category can hand variance to them only by steps that shrink as the samples grow
/// in number.
/// </summary>
internal sealed unsafe class CollapsedVariances<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>One category is visited for so many samples, which takes about a tenth of an iteration.</summary>
    private const int SamplesForVisit = 24;

    /// <summary>The steps of each variance at a visit, which cost little beside leaving the category out.</summary>
    private const int Tries = 3;

    private const double WidestStep = 2;

    private readonly FactorState<T> state;
    private readonly PathExchange<T> exchange;
    private readonly FactorPlan plan;
    private readonly ShockScatter[] groups;
    private readonly WholeShocks<T> shocks;
    private readonly Matrix loadings;
    private readonly Matrix variances;
    private readonly double[] own;
    private readonly (double Variance, double Squares)[] predictions;
    private readonly (double Variance, double Squares)[] proposals;
    private int turn;
    private int samplesOwed;

    public CollapsedVariances(FactorState<T> state, PathExchange<T> exchange)
    {
        this.exchange = exchange;
        this.state = state;
        plan = state.Plan;
        int[] places = plan.Layers.Own.SectionGroups;
        groups =
        [
            .. places
                .Index()
                .GroupBy(section => section.Item, section => state.Steps.Packed.SectionLength(section.Index))
                .Select(lengths => new ShockScatter(
                    plan.GroupAt(lengths.Key),
                    plan.Categories,
                    plan.Factors,
                    lengths.Sum()
                )),
        ];
        loadings = new(1 + plan.Factors, plan.Categories);
        loadings.Row(0).Fill(1);
        variances = new(groups.Length, plan.Categories);
        shocks = new(state, groups, loadings, variances);
        own = new double[loadings.Rows];
        predictions = new (double, double)[groups.Length];
        proposals = new (double, double)[groups.Length];
    }

    /// <summary>
    /// The visits that an iteration has earned. They are saved up until each category can have one, since joining and
    /// splitting the shocks cost more than a few visits.
    /// </summary>
    public int VisitsDue()
    {
        samplesOwed += plan.Samples;
        int visits = samplesOwed < SamplesForVisit * plan.Categories ? 0 : samplesOwed / SamplesForVisit;
        samplesOwed -= visits * SamplesForVisit;
        return visits;
    }

    /// <summary>The chain's noises must be drawn, and stay so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, int visits)
    {
        for (int d = 0; d < plan.Categories; d++)
        {
            for (int k = 0; k < plan.Factors; k++)
            {
                loadings[1 + k, d] = FactorState<T>.Read(state.Coefficients, d, plan.FirstFactor + k);
            }

            for (int g = 0; g < groups.Length; g++)
            {
                variances[g, d] = Math.Exp(FactorState<T>.Read(state.LogVariances, d, groups[g].Group.Place));
            }
        }

        shocks.Join();
        for (int visit = 0; visit < visits; visit++)
        {
            turn = (turn + 1) % plan.Categories;
            Visit(ref random, turn);
        }

        for (int d = 0; d < plan.Categories; d++)
        {
            for (int k = 0; k < plan.Factors; k++)
            {
                FactorState<T>.Write(state.Coefficients, d, plan.FirstFactor + k, loadings[1 + k, d]);
            }

            for (int g = 0; g < groups.Length; g++)
            {
                FactorState<T>.Write(state.LogVariances, d, groups[g].Group.Place, Math.Log(variances[g, d]));
            }
        }

        // The common parts were integrated out, so they must be drawn anew.
        shocks.Split();
        exchange.Run(ref random);
        exchange.RunOnNoise(ref random);
    }

    /// <summary>
    /// A step whose width is spread evenly, on the log scale, from what so many shocks allow to the widest.
    /// </summary>
    private static double Step(ref RandomSource random, int count) =>
        WidestStep * Math.Pow(count, -0.5 * random.NextUniform()) * NormalSampler.Next(ref random);

    [MethodImpl(Jit.Hot)]
    private void Visit(ref RandomSource random, int category)
    {
        double volatility = FactorState<T>.Read(state.LogVariances, category, plan.Volatility);
        for (int k = 0; k < own.Length; k++)
        {
            own[k] = loadings[k, category];
        }

        for (int g = 0; g < groups.Length; g++)
        {
            groups[g]
                .LeaveOut(category, loadings, variances.Row(g), state.Hyperparameters.FactorVariance(groups[g].Group));
            predictions[g] = groups[g].Predict(own);
            for (int i = 0; i < Tries; i++)
            {
                MoveVariance(ref random, g, ref variances[g, category], volatility);
            }
        }

        for (int k = 1; k < own.Length; k++)
        {
            MoveLoading(ref random, k, category, volatility);
            MoveLoading(ref random, k, category, volatility);
            loadings[k, category] = own[k];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MoveVariance(ref RandomSource random, int g, ref double variance, double volatility)
    {
        (double common, double squares) = predictions[g];
        double proposed = variance * Math.Exp(Step(ref random, groups[g].Count));
        double logRatio =
            groups[g].LogDensity(proposed + common, squares) - groups[g].LogDensity(variance + common, squares);
        variance = Metropolis.Accepts(
            ref random,
            logRatio + LogPrior(g, proposed, volatility) - LogPrior(g, variance, volatility)
        )
            ? proposed
            : variance;
    }

    /// <summary>Each own variance makes up for what the loading adds to the common part, which is a shear.</summary>
    [MethodImpl(Jit.Hot)]
    private void MoveLoading(ref RandomSource random, int k, int category, double volatility)
    {
        double before = own[k];
        double priorSd = Math.Exp(volatility / 2);
        own[k] += priorSd * Step(ref random, plan.Samples);
        double logRatio = 0.5 * ((before * before) - (own[k] * own[k])) / (priorSd * priorSd);
        for (int g = 0; g < groups.Length; g++)
        {
            proposals[g] = groups[g].Predict(own);
            double variance = variances[g, category];
            double total = variance + predictions[g].Variance;
            double proposed = total - proposals[g].Variance;
            logRatio +=
                proposed > 0
                    ? (0.5 * (predictions[g].Squares - proposals[g].Squares) / total)
                        + LogPrior(g, proposed, volatility)
                        - LogPrior(g, variance, volatility)
                        + Math.Log(variance / proposed)
                    : double.NegativeInfinity;
        }

        if (!Metropolis.Accepts(ref random, logRatio))
        {
            own[k] = before;
            return;
        }

        for (int g = 0; g < groups.Length; g++)
        {
            variances[g, category] += predictions[g].Variance - proposals[g].Variance;
            predictions[g] = proposals[g];
        }
    }

    /// <summary>That of a variance's logarithm.</summary>
    private double LogPrior(int g, double variance, double volatility)
    {
        double departure = Math.Log(variance) - volatility - state.Hyperparameters.LogVariance(groups[g].Group);
        T density = Departures.LogPrior(groups[g].Group.Tails, T.Of(departure), state.Hyperparameters);
        return T.Get(&density, 0);
    }
}
