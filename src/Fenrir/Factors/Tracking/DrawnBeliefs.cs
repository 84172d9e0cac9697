using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>
/// A fit's states at some points, over some of its draws, and the beliefs that come nearest to those.
/// </summary>
internal sealed class DrawnBeliefs
{
    /// <summary>Enough that their Monte Carlo error is small beside the states' own spread.</summary>
    private const int MostDraws = 400;

    /// <summary>Each round weighs the categories by the variances that the last one found.</summary>
    private const int Rounds = 3;

    private readonly TrackedFactors model;
    private readonly UncountedStart all;
    private readonly Schedule schedule;
    private readonly int draws;
    private readonly int ratios;
    private readonly Dictionary<int, float[]> byPoint;
    private readonly SeriesRun[] runs;
    private CommonErrors? errors;

    public DrawnBeliefs(
        FitRecord fit,
        TrackedFactors model,
        UncountedStart all,
        Schedule schedule,
        IEnumerable<int> points,
        CancellationToken cancellation
    )
    {
        this.model = model;
        this.all = all;
        this.schedule = schedule;
        draws = Math.Min(MostDraws, fit.Draws);
        ratios = fit.Design.Ratios;
        runs = [.. schedule.Series.SelectMany(run => Enumerable.Repeat(run, run.Points))];
        int length = schedule.States * ratios;
        byPoint = points.Distinct().ToDictionary(point => point, _ => new float[checked(draws * length)]);
        new Workers(fit.Threads, null, cancellation).For(
            draws,
            "starting trackers",
            () => fit.Engine.NewReplay(fit, schedule),
            (replay, i) =>
            {
                int draw = fit.SpreadDraw(i, draws);
                RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
                replay.Draw(draw, ref random);
                foreach ((int point, float[] kept) in byPoint)
                {
                    Narrowing.Pack(replay.StatesAt(point), kept.AsSpan(i * length, length));
                }
            }
        );
    }

    /// <summary>Fills an empty belief with one series' states at a point, which lie at some places in it.</summary>
    public void Write(StateBelief belief, int point, int[] places) => Write(belief, [(point, places)], isAlone: true);

    /// <summary>The same for several series at once. Every category must be in the fit.</summary>
    public void WriteTogether(StateBelief belief, (int Point, int[] Places)[] series) =>
        Write(belief, series, isAlone: false);

    /// <summary>All beliefs must have as many states.</summary>
    private void Write(StateBelief belief, (int Point, int[] Places)[] series, bool isAlone)
    {
        errors ??= new(model, belief.States, draws);
        int[] places = series[0].Places;
        (int State, int Place)[] unseen =
        [
            .. series
                .DistinctBy(own => string.Join(' ', model.OwnShifts.Select(state => own.Places[state])))
                .SelectMany(own => UnseenShifts(own.Point).Select(state => (state, own.Places[state]))),
        ];
        Gather(errors, series, skipped: [.. unseen.Select(shift => shift.Place)]);
        for (int draw = 0; draw < draws; draw++)
        {
            Elementwise.AddScaled(belief.Means, 1.0 / draws, errors.Directions.Row(draw));
        }

        errors.Directions.AddToRows(-1, belief.Means);
        Elementwise.Scale(1 / Math.Sqrt(draws), errors.Directions.Flat, errors.Directions.Flat);
        double[] f = ObservationAt(series[0].Point, places, belief.States);
        errors.SignalVariances.Clear();
        for (int round = 0; round < Rounds; round++)
        {
            belief.Rows.Data[belief.Means.Length..].Clear();
            errors.AddTo(belief, places);
            WriteSignalVariances(belief, f, errors.SignalVariances);
            if (round == Rounds - 2 && isAlone)
            {
                MatchUpperTails(errors, f);
            }
        }

        LowerUncounted(belief, f, places[model.Level]);
        foreach ((int state, int place) in unseen)
        {
            model.WritePriorVariances(state, belief.Own(place, place));
        }
    }

    /// <summary>The F of the step that ends at a point, or at a series' start of its first step.</summary>
    private double[] ObservationAt(int point, int[] places, int states)
    {
        SeriesRun run = runs[point];
        double[] f = new double[states];
        foreach ((int state, int place) in places.Index())
        {
            f[place] = schedule.ObservationAt(run.FirstStep + Math.Max(0, point - run.StartPoint - 1))[state];
        }

        return f;
    }

    /// <summary>
    /// The own shifts that no sample of a point's series shows. Their draws are Cauchy, and have no variance.
    /// </summary>
    private IEnumerable<int> UnseenShifts(int point)
    {
        SeriesRun run = runs[point];
        return model.OwnShifts.Where(state =>
            !Enumerable
                .Range(run.FirstStep, run.Steps)
                .Any(step => schedule.Stops[step].Observed && schedule.ObservationAt(step)[state] != 0)
        );
    }

    private static void WriteSignal(double[] f, Span<double> states, double[] signal) =>
        Dense.Multiply(new(f, 1, f.Length), new(states, f.Length, signal.Length), new(signal, 1, signal.Length));

    private static void WriteSignalVariances(StateBelief belief, double[] f, Span<double> target)
    {
        target.Clear();
        int[] read = [.. Enumerable.Range(0, f.Length).Where(state => f[state] != 0)];
        foreach ((int i, int j) in read.SelectMany(i => read.Select(j => (i, j))))
        {
            Elementwise.AddScaled(target, f[i] * f[j], belief.Own(i, j));
        }
    }

    /// <summary>
    /// Zeros bound an absent category above and not below, and a normal with its variance would reach too high. So each
    /// category's errors are scaled to the normal whose signal has the same third moment above its mean.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void MatchUpperTails(CommonErrors centred, double[] f)
    {
        const double OfNormal = 0.7978845608028654;
        double[] signal = new double[model.Width],
            squares = new double[model.Width],
            scales = new double[model.Width];
        for (int draw = 0; draw < draws; draw++)
        {
            WriteSignal(f, centred.Directions.Row(draw), signal);
            for (int d = 0; d < signal.Length; d++)
            {
                squares[d] += signal[d] * signal[d];
                scales[d] += signal[d] > 0 ? signal[d] * signal[d] * signal[d] : 0;
            }
        }

        for (int d = 0; d < scales.Length; d++)
        {
            scales[d] =
                squares[d] > 0
                    ? Math.Min(1, Math.Cbrt(scales[d] * Math.Sqrt(draws) / OfNormal) / Math.Sqrt(squares[d]))
                    : 1;
        }

        for (int row = 0; row < draws * f.Length; row++)
        {
            Span<double> own = centred.Of(row / f.Length, row % f.Length);
            Elementwise.Multiply(1, scales, own, own);
        }
    }

    /// <summary>Each uncounted category moves as the mean of the counted ones does.</summary>
    private void Gather(CommonErrors target, (int Point, int[] Places)[] series, int[] skipped)
    {
        target.Directions.Flat.Clear();
        HashSet<int> taken = [.. skipped];
        foreach ((int point, int[] places) in series)
        {
            // A copy that series share is taken once, and the states of one series that lie in one place are added.
            foreach ((int state, int place) in places.Index().Where(at => !taken.Contains(at.Item)))
            {
                for (int draw = 0; draw < draws; draw++)
                {
                    Add(
                        byPoint[point].AsSpan(((draw * places.Length) + state) * ratios, ratios),
                        target.Of(draw, place)
                    );
                }
            }

            taken.UnionWith(places);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(ReadOnlySpan<float> logRatios, Span<double> target)
    {
        double mean = TensorPrimitives.Sum(logRatios) / (ratios + 1);
        for (int d = 0; d < all.Places.Length; d++)
        {
            int place = all.Places[d];
            target[d] += place < 0 ? 0 : (place < ratios ? logRatios[place] : 0) - mean;
        }
    }

    private void LowerUncounted(StateBelief belief, double[] f, int level)
    {
        double[] signal = new double[model.Width];
        WriteSignal(f, belief.Means, signal);
        double[] counted = [.. signal.Zip(all.Places).Where(at => at.Second >= 0).Select(at => at.First)];
        double logSum = Composition.Normalise(counted, counted);
        foreach (int d in all.Uncounted)
        {
            belief.Mean(level)[d] = logSum + Math.Log(all.Share);
        }
    }
}
