namespace Fenrir;

/// <summary>A log density of a few unbounded numbers.</summary>
internal interface ILogDensity
{
    /// <summary>The value up to a constant, or NaN where it is undefined.</summary>
    double At(ReadOnlySpan<double> point);
}

/// <summary>
/// Updates a few parameters given everything else. Slice sampling along the axes of the local curvature needs no tuning;
/// where proposals from a t distribution fitted in warm-up are mostly accepted, one of those replaces most sweeps.
/// </summary>
internal sealed class LowDimensionalSampler
{
    private const double TailFreedom = 8;
    private const double SliceWidth = 3;

    /// <summary>Proposals lean to the far side of the centre, which offsets the correlation that rejections add.</summary>
    private const double Swing = -0.5;

    private readonly int size;
    private readonly Matrix axes;
    private readonly Matrix curvature;
    private readonly Matrix scatter;
    private readonly Matrix root;
    private readonly double[] trial;
    private readonly double[] sum;
    private readonly double[] centre;
    private readonly double[] offset;
    private readonly double[] last;
    private readonly double[] jumps;
    private int seen;
    private int proposals;
    private int updates;
    private int sweepEvery = 1;
    private double accepted;
    private bool fitted;

    public LowDimensionalSampler(int size)
    {
        this.size = size;
        axes = new(size, size);
        curvature = new(size, size);
        scatter = new(size, size);
        root = new(size, size);
        trial = new double[size];
        sum = new double[size];
        centre = new double[size];
        offset = new double[size];
        last = new double[size];
        jumps = new double[size];
        axes.SetIdentity(0.5);
    }

    public void Update(ILogDensity density, ref RandomSource random, Span<double> point)
    {
        double value = density.At(point);
        if (fitted)
        {
            value = Propose(density, ref random, point, value);
        }

        if (!fitted || ++updates % sweepEvery == 0)
        {
            for (int axis = 0; axis < size; axis++)
            {
                value = Slice(density, ref random, point, axis, value);
            }
        }
    }

    /// <summary>Adds a warm-up draw to the moments of the proposal.</summary>
    public void Remember(ReadOnlySpan<double> point)
    {
        seen++;
        for (int i = 0; i < size; i++)
        {
            jumps[i] += seen > 1 ? (point[i] - last[i]) * (point[i] - last[i]) : 0;
            sum[i] = sum[i] + point[i];
            last[i] = point[i];
            Elementwise.AddScaled(scatter.Row(i), point[i], point);
        }
    }

    /// <summary>(1 + ρ) / (1 − ρ) for the largest lag-one correlation ρ of the draws remembered.</summary>
    public double CorrelationTime()
    {
        double longest = 1;
        for (int i = 0; i < size; i++)
        {
            longest =
                jumps[i] > 0
                    ? Math.Max(longest, (4 * (scatter[i, i] - (sum[i] * sum[i] / seen)) / jumps[i]) - 1)
                    : longest;
        }

        return longest;
    }

    /// <summary>Warm-up only: measures the curvature here, and refits the proposal to the draws remembered.</summary>
    public void Tune(ILogDensity density, ReadOnlySpan<double> point)
    {
        AlignAxes(density, point);
        sweepEvery =
            proposals < 20 ? 1
            : accepted > 0.5 * proposals ? 16
            : accepted > 0.25 * proposals ? 3
            : 1;
        proposals = 0;
        accepted = 0;
        for (int i = 0; i < size; i++)
        {
            centre[i] = sum[i] / seen;
            for (int j = 0; j < size; j++)
            {
                root[i, j] = (scatter[i, j] - (sum[i] * sum[j] / seen)) / (seen - 1);
            }
        }

        fitted = seen >= 20 * size && Dense.TryCholesky(root.Span);
    }

    private double Propose(ILogDensity density, ref RandomSource random, Span<double> point, double value)
    {
        // A t is a normal of random scale. Given that scale, an autoregressive step leaves the t unchanged.
        double here = SquaredDistance(point);
        double variance =
            0.5 * (TailFreedom + here) / LogGammaSampler.NextGamma(ref random, 0.5 * (TailFreedom + size));
        double spread = Math.Sqrt(variance * (1 - (Swing * Swing)));
        Elementwise.Combine(-1, centre, point, trial);
        Elementwise.Combine(Swing, trial, centre, trial);
        for (int i = 0; i < size; i++)
        {
            Elementwise.AddScaled(trial, spread * NormalSampler.Next(ref random), root.Row(i));
        }

        double reached = density.At(trial);
        proposals++;
        if (
            Math.Log(random.NextUniform())
            < reached
                - value
                + (0.5 * (TailFreedom + size) * Math.Log((TailFreedom + SquaredDistance(trial)) / (TailFreedom + here)))
        )
        {
            accepted++;
            trial.CopyTo(point);
            return reached;
        }

        return value;
    }

    private double SquaredDistance(ReadOnlySpan<double> point)
    {
        Elementwise.Combine(-1, centre, point, offset);
        Dense.SolveUpperTransposed(root.Span, new MatrixSpan(offset, size, 1));
        return Elementwise.Dot(offset, offset);
    }

    /// <summary>Neal's slice sampler, with a bounded stepping out.</summary>
    private double Slice(ILogDensity density, ref RandomSource random, Span<double> point, int axis, double value)
    {
        const int MostWidths = 16;
        double level = value + Math.Log(random.NextUniform());
        double low = -SliceWidth * random.NextUniform();
        double high = low + SliceWidth;
        int left = (int)(MostWidths * random.NextUniform());
        int right = MostWidths - 1 - left;
        for (; left > 0 && Along(density, point, axis, low) > level; left--)
        {
            low -= SliceWidth;
        }

        for (; right > 0 && Along(density, point, axis, high) > level; right--)
        {
            high += SliceWidth;
        }

        while (high - low > 1e-9)
        {
            double distance = low + ((high - low) * random.NextUniform());
            double reached = Along(density, point, axis, distance);
            if (reached > level)
            {
                trial.CopyTo(point);
                return reached;
            }

            (low, high) = distance < 0 ? (distance, high) : (low, distance);
        }

        return value;
    }

    private double Along(ILogDensity density, ReadOnlySpan<double> point, int axis, double distance)
    {
        Elementwise.Combine(distance, axes.Row(axis), point, trial);
        return density.At(trial);
    }

    /// <summary>Makes the axes a root of the inverse curvature, found by differences. They stay as they are if it is not concave here.</summary>
    private void AlignAxes(ILogDensity density, ReadOnlySpan<double> point)
    {
        const double Delta = 0.02;
        double here = density.At(point);
        for (int j = 0; j < size; j++)
        {
            for (int i = j; i >= 0; i--)
            {
                double bend = 2 * here;
                for (int sign = -1; sign <= 1; sign += 2)
                {
                    point.CopyTo(trial);
                    trial[i] = point[i] + (sign * Delta);
                    trial[j] = point[j] + (sign * Delta);
                    bend -= density.At(trial);
                }

                bend /= Delta * Delta;
                curvature[i, j] = i == j ? bend : (bend - curvature[i, i] - curvature[j, j]) / 2;
            }
        }

        for (int i = 0; i < size; i++)
        {
            // A flat direction gets an sd of 2 rather than an endless one.
            curvature[i, i] = Math.Max(0, curvature[i, i]) + 0.25;
        }

        if (Dense.TryCholesky(curvature.Span))
        {
            axes.SetIdentity();
            Dense.SolveUpperTransposed(curvature.Span, axes.Span);
        }
    }
}
