namespace Fenrir;

/// <summary>
/// Draws the states that go with a <see cref="FactorDraw"/> at every point of a schedule: each layer in turn, given the
/// log rates and the other layers. At steps with no sample they follow their prior. One thread's workspace.
/// </summary>
internal sealed unsafe class StateDrawer<T> : IStateDrawer
    where T : unmanaged, IPack<T>
{
    /// <summary>The variance of a cell that says nothing.</summary>
    private const double Unseen = 1e20;

    private readonly FactorPlan plan;
    private readonly CountBlocks<T> counts;
    private readonly Schedule schedule;
    private readonly LayerDraw<T> own;
    private readonly LayerDraw<T>[] fixedLayers;
    private readonly LayerDraw<T>[] shared;

    /// <summary>
    /// For each fixed layer and each of its runs, the first of its coefficients, or −1 if the fit has none.
    /// </summary>
    private readonly int[][] firstCoefficients;

    /// <summary>For each step, its sample or −1.</summary>
    private readonly int[] samples;

    /// <summary>
    /// For each step, the first sample of its series that is no earlier, whose κ it has. −1 past the last.
    /// </summary>
    private readonly int[] nextSamples;

    /// <summary>
    /// For each own level shift in each series, the place of its scale in a draw. −1 for a new series.
    /// </summary>
    private readonly int[] shiftPlaces;
    private readonly double[] shifts;
    private readonly double[] gammas;
    private readonly double[] kappas;
    private readonly Sheet<T> residuals;
    private readonly Sheet<T> spreads;
    private readonly Sheet<T> logVariances;
    private readonly Sheet<T> loadings;
    private readonly Sheet<T> factorPaths;
    private readonly Sheet<T> factorStates;
    private readonly Matrix logits;

    /// <param name="counts">The fit's, in the table's order.</param>
    /// <param name="schedule">Steps that include all its samples, or none of them.</param>
    public StateDrawer(CountBlocks<T> counts, Schedule schedule)
    {
        this.counts = counts;
        this.schedule = schedule;
        plan = counts.Plan;
        var layers = Layers.Of(plan.Design, schedule);
        own = new(layers.Own);
        fixedLayers = [.. layers.Others.Where(layer => !MovesInFit(layer)).Select(layer => new LayerDraw<T>(layer))];
        shared = [.. layers.Others.Where(MovesInFit).Select(layer => new LayerDraw<T>(layer))];
        firstCoefficients =
        [
            .. fixedLayers.Zip(plan.Layers.Fixed, (here, inFit) => FirstCoefficients(here.Layer, inFit)),
        ];
        int seen = 0;
        samples = Array.ConvertAll(schedule.Stops, stop => stop.Observed ? seen++ : -1);
        nextSamples = [.. schedule.Series.SelectMany(NextSamples)];
        SeriesRun[] fitted = plan.Layers.Own.Runs;
        shiftPlaces =
        [
            .. from shift in Enumerable.Range(0, layers.Own.Shifts.Length)
            from run in layers.Own.Runs
            let place = Array.FindIndex(fitted, known => known.Name == run.Name)
            select place < 0 ? -1 : (shift * fitted.Length) + place,
        ];
        shifts = new double[shiftPlaces.Length];
        gammas = new double[samples.Length];
        kappas = new double[samples.Length];
        residuals = new(samples.Length);
        spreads = new(samples.Length);
        logVariances = new(plan.Volatility + 1);
        loadings = new(plan.Factors);
        factorPaths = PackProducts<T>.NewTable(samples.Length, plan.Factors);
        factorStates = PackProducts<T>.NewTable(own.States.Length, plan.Factors);
        logits = new(schedule.Points * schedule.States, PackSteps.Padded(plan.Categories));

        bool MovesInFit(StateLayer layer) =>
            plan.Layers.Shared.Any(other => other.Process.WholeStates[0] == layer.Process.WholeStates[0]);
    }

    public MatrixSpan StatesAt(int point, int points = 1) =>
        logits.Span.Block(point * schedule.States, 0, points * schedule.States, plan.Categories - 1);

    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, FactorDraw draw, ReadOnlySpan<double> parameters)
    {
        WriteScales(ref random, draw);
        for (int i = 0; i < shifts.Length; i++)
        {
            shifts[i] = shiftPlaces[i] < 0 ? FactorPlan.DrawShiftScale(ref random) : draw.Shifts[shiftPlaces[i]];
        }

        own.SetShifts(shifts);
        own.SetSteps(parameters, gammas, kappas);
        foreach (LayerDraw<T> layer in (ReadOnlySpan<LayerDraw<T>>)[.. fixedLayers, .. shared])
        {
            layer.SetSteps(parameters, gammas, kappas);
        }

        for (int block = 0; block < PackMath<T>.Blocks(plan.Factors); block++)
        {
            DrawFactors(ref random, draw, block);
        }

        for (int block = 0; block < counts.Count; block++)
        {
            DrawCategories(ref random, draw, block);
        }

        for (int row = 0; row < logits.Rows; row++)
        {
            Elementwise.Shift(-logits[row, plan.Categories - 1], logits.Row(row), logits.Row(row));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Lanes(Matrix byCategory, int row, int block) => Lanes<T>.Read(byCategory.Row(row), block);

    private int[] FirstCoefficients(StateLayer here, StateLayer fitted) =>
        Array.ConvertAll(here.Runs, run =>
            Array.FindIndex(fitted.Runs, known => known.Name == run.Name) is >= 0 and int copy
                ? plan.FirstColumnOf(fitted) + (copy * fitted.States)
                : -1
        );

    private IEnumerable<int> NextSamples(SeriesRun series)
    {
        SeriesRun? fitted = Array.Find(plan.Design.Schedule.Series, run => run.Name == series.Name);
        int next = fitted?.FirstSample ?? 0;
        int end = fitted?.EndStep ?? 0;
        for (int step = series.FirstStep; step < series.EndStep; step++)
        {
            while (next < end && plan.Design.Observed[next].Occasion.Time < schedule.Stops[step].Occasion.Time)
            {
                next++;
            }

            yield return next < end ? next : -1;
        }
    }

    /// <summary>
    /// A series has one κ for all its future, so that a forecast does not depend on the times before it.
    /// </summary>
    private void WriteScales(ref RandomSource random, FactorDraw draw)
    {
        foreach (SeriesRun series in schedule.Series)
        {
            double future = FactorPlan.TailPrior.Draw(ref random);
            for (int step = series.FirstStep; step < series.EndStep; step++)
            {
                gammas[step] = samples[step] < 0 ? 1 : draw.Gammas[samples[step]];
                kappas[step] = nextSamples[step] < 0 ? future : draw.Kappas[nextSamples[step]];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawFactors(ref RandomSource random, FactorDraw draw, int block)
    {
        int first = block * T.Count;
        int count = Math.Min(T.Count, plan.Factors - first);
        for (int step = 0; step < samples.Length; step++)
        {
            spreads.First[step] = T.Of(samples[step] < 0 ? Unseen : 0);
            residuals.First[step] = default;
            for (int lane = 0; lane < count && samples[step] >= 0; lane++)
            {
                double value = draw.FactorPath(first + lane)[samples[step]];
                T.Set(residuals.First + step, lane, value);
                T.Set(factorPaths.First, (step * plan.Factors) + first + lane, value);
            }
        }

        foreach (VarianceGroup group in plan.Groups)
        {
            logVariances.First[group.Place] = T.Of(Math.Log(draw.Hyperparameters.FactorVariance(group)));
        }

        own.DrawGiven(ref random, logVariances.First, residuals.First, spreads.First);
        for (int row = 0; row < own.States.Length; row++)
        {
            for (int lane = 0; lane < count; lane++)
            {
                T.Set(factorStates.First, (row * plan.Factors) + first + lane, T.Get(own.States.First + row, lane));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawCategories(ref RandomSource random, FactorDraw draw, int block)
    {
        for (int group = 0; group < logVariances.Length; group++)
        {
            logVariances.First[group] = Lanes(draw.LogVariances, group, block);
        }

        for (int factor = 0; factor < plan.Factors; factor++)
        {
            loadings.First[factor] = Lanes(draw.Coefficients, plan.FirstFactor + factor, block);
        }

        WriteResiduals(draw, block);
        for (int i = 0; i < fixedLayers.Length; i++)
        {
            DrawFixed(ref random, draw, block, i);
        }

        AddShared(draw, block, Enumerable.Range(0, shared.Length), -1);
        own.DrawGiven(ref random, logVariances.First, residuals.First, spreads.First);
        PackProducts<T>.AddCombination(
            factorStates.First,
            own.States.Length,
            plan.Factors,
            loadings.First,
            1,
            own.States.First
        );
        own.RescaleShifts(shifts);
        own.WriteStates(logits, block);
        for (int i = 0; i < shared.Length; i++)
        {
            AddShared(draw, block, [i], 1);
            shared[i].DrawGiven(ref random, logVariances.First, residuals.First, spreads.First);
            shared[i].WriteStates(logits, block);
        }
    }

    /// <summary>The log rates less the offsets and the factors' part.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteResiduals(FactorDraw draw, int block)
    {
        ReadOnlySpan<double> offsets = draw.Offsets;
        for (int step = 0; step < samples.Length; step++)
        {
            int t = samples[step];
            if (t < 0)
            {
                (residuals.First[step], spreads.First[step]) = (default, T.Of(Unseen));
                continue;
            }

            // A cell that was not asked about is kept too coarsely to be of use, and is left out.
            T weight = counts.Weights[block][t];
            T deviation = Lanes(draw.Deviations, t, block) / T.Sqrt(T.Max(weight, T.Of(FactorDraw.PseudoCount)));
            residuals.First[step] = counts.LogCounts[block][t] - T.Of(offsets[t]) + deviation;
            spreads.First[step] = T.IfLess(default, weight, default, T.Of(Unseen));
        }

        PackProducts<T>.AddCombination(
            factorPaths.First,
            samples.Length,
            plan.Factors,
            loadings.First,
            -1,
            residuals.First
        );
    }

    private void DrawFixed(ref RandomSource random, FactorDraw draw, int block, int index)
    {
        LayerDraw<T> layer = fixedLayers[index];
        layer.DrawFromPrior(ref random, logVariances.First);
        for (int run = 0; run < firstCoefficients[index].Length; run++)
        {
            for (
                int state = 0, first = firstCoefficients[index][run];
                first >= 0 && state < layer.Layer.States;
                state++
            )
            {
                layer.SetStart(run, state, Lanes(draw.Coefficients, first + state, block));
            }
        }

        layer.Subtract(residuals.First);
        layer.WriteStates(logits, block);
    }

    private void AddShared(FactorDraw draw, int block, IEnumerable<int> layers, double sign)
    {
        foreach (int layer in layers)
        {
            for (int step = 0; step < samples.Length; step++)
            {
                if (samples[step] >= 0)
                {
                    residuals.First[step] +=
                        T.Of(sign) * Lanes(draw.SharedSignals, (layer * plan.Samples) + samples[step], block);
                }
            }
        }
    }
}
