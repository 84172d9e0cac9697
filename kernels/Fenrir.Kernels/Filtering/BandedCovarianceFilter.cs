using System.Numerics;
using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>
/// <see cref="CovarianceFilter"/> on rows of whole vectors. Components lie along the diagonal of G, so G is kept as its
/// few diagonals, and a product with it on either side is a sum of shifted rows.
/// </summary>
internal readonly unsafe ref struct BandedCovarianceFilter
{
    /// <summary>Its matrices then take 200 kB of the stack.</summary>
    public const int MostStates = 64;

    private readonly int states;
    private readonly int stride;

    private readonly double* zeros;

    /// <summary>C, and within a step R.</summary>
    private readonly double* covariance;

    private readonly double* stateVariance;

    /// <summary>G C.</summary>
    private readonly double* halfMoved;

    /// <summary>Row b has G[i, i + b] for each i, where b may be negative.</summary>
    private readonly double* diagonals;

    private readonly double* design;
    private readonly double* withSignal;
    private readonly double* gain;

    /// <param name="states">Q.</param>
    /// <param name="stride">The length of a padded row.</param>
    /// <param name="room">
    /// <see cref="RowsFor"/> rows of zeros. A shifted row may lie outside its matrix, where its weight is 0.
    /// </param>
    private BandedCovarianceFilter(int states, int stride, double* room)
    {
        this.states = states;
        this.stride = stride;
        zeros = room;
        covariance = zeros + (states * stride);
        stateVariance = covariance + (states * stride);
        halfMoved = stateVariance + (states * stride);
        diagonals = halfMoved + (2 * states * stride);
        design = diagonals + ((states + 2) * stride);
        withSignal = design + stride;
        gain = withSignal + stride;
    }

    private static int Lanes => Vector<double>.Count;

    [MethodImpl(Jit.Hot)]
    public static void Run(
        in StepSequence steps,
        Span<double> covariance,
        Span<double> gains,
        Span<double> variances,
        Span<double> history
    )
    {
        int states = steps.States;
        int stride = (states + Lanes - 1) / Lanes * Lanes;
        int length = RowsFor(states) * stride;
        double* unaligned = stackalloc double[length + Lanes];
        double* room = (double*)(((nint)unaligned + Vector<byte>.Count - 1) & -Vector<byte>.Count);
        new Span<double>(room, length).Clear();
        var filter = new BandedCovarianceFilter(states, stride, room);
        filter.Pad(covariance, filter.covariance);
        int bandwidth = 0;
        for (int t = 0; t < steps.Length; t++)
        {
            if (t == 0 || steps.Kinds[t] != steps.Kinds[t - 1])
            {
                bandwidth = filter.LoadDiagonals(steps.G(t));
                filter.Pad(steps.W(t), filter.stateVariance);
            }

            filter.Propagate(bandwidth);
            variances[t] = filter.Observe(steps.F(t), steps.ObservationVariances[t]);
            new Span<double>(filter.gain, states).CopyTo(gains[(t * states)..]);
            if (!history.IsEmpty)
            {
                filter.WriteCovariance(history[(t * states * states)..]);
            }
        }

        filter.WriteCovariance(covariance);
    }

    private static int RowsFor(int states) => (6 * states) + 5;

    private void Pad(ReadOnlySpan<double> square, double* target)
    {
        for (int i = 0; i < states; i++)
        {
            square.Slice(i * states, states).CopyTo(new Span<double>(target + (i * stride), states));
        }
    }

    /// <summary>The two triangles differ by rounding, so the lower gives both.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteCovariance(Span<double> target)
    {
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                target[(i * states) + j] = target[(j * states) + i] = covariance[(i * stride) + j];
            }
        }
    }

    /// <summary>Returns how far from its diagonal G has entries.</summary>
    [MethodImpl(Jit.Hot)]
    private int LoadDiagonals(ReadOnlySpan<double> g)
    {
        int bandwidth = 0;
        for (int i = 0; i < states; i++)
        {
            // Only a search of integers is vectorised.
            ReadOnlySpan<long> row = MemoryMarshal.Cast<double, long>(g.Slice(i * states, states));
            if (row.IndexOfAnyExcept(0) is >= 0 and int first)
            {
                bandwidth = Math.Max(bandwidth, Math.Max(i - first, row.LastIndexOfAnyExcept(0) - i));
            }
        }

        // The last three diagonals may reach two past the band.
        for (int b = -bandwidth; b <= bandwidth + 2; b++)
        {
            for (int i = Math.Max(0, -b); i < Math.Min(states, states - b); i++)
            {
                diagonals[(b * stride) + i] = g[(i * states) + i + b];
            }
        }

        return bandwidth;
    }

    /// <summary>R = G C G' + W. Three diagonals hold nearly any G, so they are taken three at a time.</summary>
    [MethodImpl(Jit.Hot)]
    private void Propagate(int bandwidth)
    {
        for (int middle = 1 - bandwidth; middle - 1 <= bandwidth; middle += 3)
        {
            AddLeftProduct(middle, middle == 1 - bandwidth ? zeros : halfMoved);
        }

        for (int middle = 1 - bandwidth; middle - 1 <= bandwidth; middle += 3)
        {
            AddRightProduct(middle, middle == 1 - bandwidth ? stateVariance : covariance);
        }
    }

    /// <summary>Writes G C as some rows plus the part that three diagonals give.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddLeftProduct(int middle, double* sofar)
    {
        nint width = stride;
        double* entries = diagonals + (middle * width);
        double* source = covariance + (middle * width);
        double* target = halfMoved;
        for (nint at = 0, end = states * width; at < end; entries++)
        {
            Vector<double> before = new(entries[-width]),
                own = new(entries[0]),
                after = new(entries[width]);
            for (nint rowEnd = at + width; at < rowEnd; at += Lanes)
            {
                Vector<double> sum = Vector.Load(sofar + at) + (before * Vector.Load(source + at - width));
                sum += (own * Vector.Load(source + at)) + (after * Vector.Load(source + at + width));
                sum.Store(target + at);
            }
        }
    }

    /// <summary>The same for R, from (G C) G'.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddRightProduct(int middle, double* sofar)
    {
        nint width = stride;
        double* entries = diagonals + (middle * width);
        double* source = halfMoved + middle;
        double* target = covariance;
        for (nint column = 0, end = states * width; column < width; column += Lanes)
        {
            Vector<double> before = Vector.Load(entries + column - width),
                own = Vector.Load(entries + column),
                after = Vector.Load(entries + column + width);
            for (nint at = column; at < end; at += width)
            {
                Vector<double> sum = Vector.Load(sofar + at) + (before * Vector.Load(source + at - 1));
                sum += (own * Vector.Load(source + at)) + (after * Vector.Load(source + at + 1));
                sum.Store(target + at);
            }
        }
    }

    /// <summary>Takes R to C in Joseph's form, as <see cref="CovarianceFilter.Observe"/> does, and returns q.</summary>
    [MethodImpl(Jit.Hot)]
    private double Observe(ReadOnlySpan<double> f, double gamma)
    {
        if (double.IsPositiveInfinity(gamma))
        {
            new Span<double>(gain, stride).Clear();
            return gamma;
        }

        f.CopyTo(new Span<double>(design, states));
        nint width = stride;
        double* weights = design,
            seen = withSignal,
            gains = gain;
        double q = gamma;
        for (nint j = 0; j < width; j += Lanes)
        {
            Vector<double> sum = default;
            double* entries = covariance + j;
            for (int i = 0; i < f.Length; i++, entries += width)
            {
                sum += f[i] * Vector.Load(entries);
            }

            sum.Store(seen + j);
            q += Vector.Dot(sum, Vector.Load(weights + j));
        }

        for (nint j = 0; j < width; j += Lanes)
        {
            (Vector.Load(seen + j) / q).Store(gains + j);
        }

        double* row = covariance;
        for (int i = 0; i < f.Length; i++, row += width)
        {
            Vector<double> own = new(gains[i]);
            Vector<double> leftToSee = default;
            for (nint j = 0; j < width; j += Lanes)
            {
                Vector<double> left = Vector.Load(row + j) - (own * Vector.Load(seen + j));
                left.Store(row + j);
                leftToSee += left * Vector.Load(weights + j);
            }

            Vector<double> excess = new(Vector.Sum(leftToSee) - (gamma * gains[i]));
            for (nint j = 0; j < width; j += Lanes)
            {
                (Vector.Load(row + j) - (excess * Vector.Load(gains + j))).Store(row + j);
            }
        }

        return q;
    }
}
