namespace Fenrir;

/// <summary>
/// Finds the modes that lie along the ridges of a log density. One coordinate walks over its whole range while the
/// others climb to keep up, which gives its profile, and each peak of that is climbed to its top.
/// </summary>
internal sealed class RidgeSearch(ILogDensity density, int size)
{
    /// <summary>In the log of a variance. Modes nearer than two of these are within the reach of local moves.</summary>
    private const double Stride = 1.25;

    /// <summary>The strides on each side of a range's centre: five sd of a default prior.</summary>
    private const int StridesEachWay = 10;

    /// <summary>A mode this far below the highest holds less than a millionth of the mass.</summary>
    private const double NegligibleDepth = 15;

    /// <summary>Tops within two sd of each other are one mode.</summary>
    private const double SameModeSquaredDistance = 4;

    // A peak is climbed until a round gains less than this many nats.
    private const double LeastGain = 0.02;
    private const int MostRounds = 12;

    /// <summary>A climb fits a parabola to points this far each way, in lengths of its direction.</summary>
    private const double Probe = 0.25;

    // The longest climb along a coordinate, and in sd along an axis. A narrow peak can be many sd from its knot.
    private const double LongestSettling = 2;
    private const double LongestInSd = 32;

    /// <summary>A lone peak this far above the chain is not the one that the chain is on.</summary>
    private const double OtherPeakHeight = 5;

    private readonly double[] trial = new double[size];
    private readonly LocalCurvature curvature = new(size);

    /// <summary>The modes, highest first. None if no profile has a peak apart from the start.</summary>
    /// <param name="start">A typical point.</param>
    /// <param name="ridges">Each coordinate to walk along, with the centre of its range.</param>
    public LocalMode[] Find(double[] start, IEnumerable<(int Coordinate, double Centre)> ridges)
    {
        IEnumerable<LocalMode> tops = ridges
            .SelectMany(ridge => Rivals(start, ridge.Coordinate, ridge.Centre))
            .Select(Top)
            .OrderByDescending(mode => mode.LogDensity);

        List<LocalMode> modes = [];
        foreach (LocalMode top in tops)
        {
            bool isNew = modes.TrueForAll(mode => mode.SquaredDistance(top.Centre, trial) > SameModeSquaredDistance);
            if (isNew)
            {
                modes.Add(top);
            }
        }

        // The chain may sit in the lesser mode, and needs one near it to be let out.
        LocalMode? nearest = modes.MinBy(mode => mode.SquaredDistance(start, trial));
        return [.. modes.Where(mode => mode == nearest || mode.LogDensity > modes[0].LogDensity - NegligibleDepth)];
    }

    private static Knot[] Peaks(Knot[] profile) =>
        [
            .. profile.Where(
                (knot, i) =>
                    i > 0
                    && i < profile.Length - 1
                    && knot.Height > profile[i - 1].Height
                    && knot.Height >= profile[i + 1].Height
            ),
        ];

    /// <summary>The peaks of one profile with the start, unless the start is on the only one.</summary>
    private Knot[] Rivals(double[] start, int coordinate, double centre)
    {
        Knot here = Settled([.. start], coordinate);
        Knot[] peaks = Peaks(Profile(here, coordinate, centre));
        return peaks.Length > 1 || peaks.Any(peak => peak.Height > here.Height + OtherPeakHeight)
            ? [.. peaks.Union([here])]
            : [];
    }

    private Knot[] Profile(Knot here, int coordinate, double centre)
    {
        return [.. Walk(-Stride).Reverse(), here, .. Walk(Stride)];

        IEnumerable<Knot> Walk(double stride)
        {
            double[] before = here.Point;
            double[] last = here.Point;
            while (Math.Sign(stride) * (last[coordinate] - centre) < StridesEachWay * Stride)
            {
                // The ridge is nearly straight, so the last stride foretells the next.
                double[] next = [.. last.Zip(before, (now, earlier) => (2 * now) - earlier)];
                next[coordinate] = last[coordinate] + stride;
                Knot knot = Settled(next, coordinate);
                if (!double.IsFinite(knot.Height))
                {
                    yield break;
                }

                yield return knot;
                before = last;
                last = next;
            }
        }
    }

    /// <summary>Climbs once along each coordinate but one.</summary>
    private Knot Settled(double[] point, int held)
    {
        double height = density.At(point);
        foreach (int free in Enumerable.Range(0, size).Where(free => free != held))
        {
            double[] direction = new double[size];
            direction[free] = 1;
            height = Climb(point, height, direction, LongestSettling);
        }

        return new Knot(point, height);
    }

    private LocalMode Top(Knot peak)
    {
        double height = peak.Height;
        var axes = new Matrix(size, size);
        axes.SetIdentity();
        double before = double.NegativeInfinity;
        for (int round = 0; round < MostRounds && height > before + LeastGain; round++)
        {
            before = height;
            curvature.AlignAxes(density, peak.Point, axes);
            for (int axis = 0; axis < size; axis++)
            {
                height = Climb(peak.Point, height, axes.Row(axis), LongestInSd);
            }
        }

        var root = new Matrix(size, size);
        Dense.AddColumnGram(axes.Span, root.Span);
        if (!Dense.TryCholesky(root.Span))
        {
            root.SetIdentity();
        }

        return new LocalMode(peak.Point, root, height);
    }

    /// <summary>Takes as much of a Newton step along a direction as gains, and returns the height.</summary>
    private double Climb(double[] point, double height, ReadOnlySpan<double> direction, double longest)
    {
        double behind = Along(point, direction, -Probe);
        double ahead = Along(point, direction, Probe);
        double slope = (ahead - behind) / (2 * Probe);
        double bend = ((2 * height) - ahead - behind) / (Probe * Probe);
        double step = slope / Math.Max(bend, Math.Abs(slope) / longest);
        do
        {
            if (double.IsFinite(step) && Along(point, direction, step) is double reached && reached > height)
            {
                trial.CopyTo(point, 0);
                return reached;
            }

            step /= 4;
        } while (Math.Abs(step) > Probe);

        return height;
    }

    private double Along(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, double distance)
    {
        Elementwise.Combine(distance, direction, point, trial);
        return density.At(trial);
    }

    private sealed record Knot(double[] Point, double Height);
}
