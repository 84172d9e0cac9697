namespace Fenrir.Kernels;

/// <summary>
/// The loops of <see cref="StripedFilter"/>. With h = G'F a step is e = η − h'M, M ← G M + S e. The design holds, for each
/// step, a vector for each entry of h and then of G. The gains hold rows of 1/√q, of S, and of the influence of a stripe's
/// first state on its errors, and then that state's influence on the stripe's last.
/// </summary>
internal readonly unsafe struct StripedPass(
    int states,
    int slots,
    double* design,
    double* gains,
    int entries,
    int* entryRows,
    int* entryColumns
)
{
    private const int Stripes = StripedFilter.Stripes;

    public double* Influence => gains + ((1 + states) * slots);

    public double* Handover => gains + ((1 + (2 * states)) * slots);

    [MethodImpl(Jit.Hot)]
    public void Forward(double* values, double* reference, double* errors)
    {
        double* state = stackalloc double[states * Stripes];
        new Span<double>(state, states * Stripes).Clear();
        Recur(values, reference, errors, state);
        double* handed = stackalloc double[states * Stripes];
        HandOver(state, handed, backward: false);
        if (Jit.Wide)
        {
            AddInfluence<WideLanes>(handed, errors);
        }
        else
        {
            AddInfluence<PortableLanes>(handed, errors);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Backward(double* gradient)
    {
        double* local = stackalloc double[states * Stripes];
        double* handed = stackalloc double[states * Stripes];
        if (Jit.Wide)
        {
            Backward<WideLanes>(gradient, local, handed);
        }
        else
        {
            Backward<PortableLanes>(gradient, local, handed);
        }
    }

    /// <summary>Filters each stripe from the given state, and leaves its last state there.</summary>
    [MethodImpl(Jit.Inline)]
    public void Recur(double* values, double* reference, double* errors, double* state)
    {
        if (Jit.Wide)
        {
            Recur<WideLanes>(values, reference, errors, state);
        }
        else
        {
            Recur<PortableLanes>(values, reference, errors, state);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Recur<T>(double* values, double* reference, double* errors, double* state)
        where T : unmanaged, ILanes<T>
    {
        nint length = slots;
        double* whiten = gains;
        double* s = gains + length;
        for (nint lane = 0; lane < Stripes; lane += T.Count)
        {
            // One and two states fold S into G, so that a single multiply-add links each step to the next.
            double* d = design + lane;
            if (states == 1)
            {
                T m = T.Load(state + lane);
                for (nint i = lane; i < length; i += Stripes, d += 2 * Stripes)
                {
                    T x = T.Load(values + i) - T.Load(reference + i);
                    T h = T.Load(d);
                    T gain = T.Load(s + i);
                    T.Store(errors + i, T.Fnma(h, m, x) * T.Load(whiten + i));
                    m = T.Fma(T.Fnma(gain, h, T.Load(d + Stripes)), m, gain * x);
                }

                T.Store(state + lane, m);
            }
            else if (states == 2)
            {
                T m0 = T.Load(state + lane);
                T m1 = T.Load(state + Stripes + lane);
                for (nint i = lane; i < length; i += Stripes, d += 6 * Stripes)
                {
                    T x = T.Load(values + i) - T.Load(reference + i);
                    T h0 = T.Load(d);
                    T h1 = T.Load(d + Stripes);
                    T s0 = T.Load(s + i);
                    T s1 = T.Load(s + length + i);
                    T.Store(errors + i, T.Fnma(h1, m1, T.Fnma(h0, m0, x)) * T.Load(whiten + i));
                    T next = T.Fma(
                        T.Fnma(s0, h1, T.Load(d + (3 * Stripes))),
                        m1,
                        T.Fma(T.Fnma(s0, h0, T.Load(d + (2 * Stripes))), m0, s0 * x)
                    );
                    m1 = T.Fma(
                        T.Fnma(s1, h1, T.Load(d + (5 * Stripes))),
                        m1,
                        T.Fma(T.Fnma(s1, h0, T.Load(d + (4 * Stripes))), m0, s1 * x)
                    );
                    m0 = next;
                }

                T.Store(state + lane, m0);
                T.Store(state + Stripes + lane, m1);
            }
            else
            {
                RecurAny<T>(lane, values, reference, errors, state);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void RecurAny<T>(nint lane, double* values, double* reference, double* errors, double* state)
        where T : unmanaged, ILanes<T>
    {
        double* spare = stackalloc double[states * Stripes];
        double* m = state + lane;
        double* next = spare + lane;
        double* d = design + lane;
        for (nint i = lane; i < slots; i += Stripes)
        {
            T error = T.Load(values + i) - T.Load(reference + i);
            for (int k = 0; k < states; k++, d += Stripes)
            {
                error = T.Fnma(T.Load(d), T.Load(m + (k * Stripes)), error);
            }

            T.Store(errors + i, error * T.Load(gains + i));
            for (int k = 0, entry = 0; k < states; k++)
            {
                T sum = default;
                for (; entry < entries && entryRows[entry] == k; entry++, d += Stripes)
                {
                    sum = T.Fma(T.Load(d), T.Load(m + (entryColumns[entry] * Stripes)), sum);
                }

                T.Store(next + (k * Stripes), T.Fma(T.Load(gains + ((1 + k) * slots) + i), error, sum));
            }

            double* old = m;
            m = next;
            next = old;
        }

        for (int k = 0; k < states; k++)
        {
            T.Store(state + lane + (k * Stripes), T.Load(m + (k * Stripes)));
        }
    }

    /// <summary>Passes states from stripe to stripe: each gets its neighbour's own, plus what was handed to that neighbour.</summary>
    [MethodImpl(Jit.Hot)]
    private void HandOver(double* local, double* handed, bool backward)
    {
        int step = backward ? -1 : 1;
        int first = backward ? Stripes - 1 : 0;
        int size = states;
        int toStride = (backward ? size : 1) * Stripes;
        int fromStride = (backward ? 1 : size) * Stripes;
        double* handover = Handover;
        if (size == 1)
        {
            double carried = 0;
            for (int stripe = first; (uint)stripe < Stripes; stripe += step)
            {
                handed[stripe] = carried;
                carried = double.MultiplyAddEstimate(handover[stripe], carried, local[stripe]);
            }

            return;
        }

        for (int i = 0; i < size; i++)
        {
            handed[(i * Stripes) + first] = 0;
        }

        for (int stripe = first; (uint)(stripe + step) < Stripes; stripe += step)
        {
            for (int i = 0; i < size; i++)
            {
                double sum = local[(i * Stripes) + stripe];
                for (int j = 0; j < size; j++)
                {
                    sum = double.MultiplyAddEstimate(
                        handover[(i * toStride) + (j * fromStride) + stripe],
                        handed[(j * Stripes) + stripe],
                        sum
                    );
                }

                handed[(i * Stripes) + stripe + step] = sum;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddInfluence<T>(double* handed, double* errors)
        where T : unmanaged, ILanes<T>
    {
        nint length = slots;
        for (int k = 0; k < states; k++)
        {
            double* influence = Influence + (k * length);
            for (nint lane = 0; lane < Stripes; lane += T.Count)
            {
                T state = T.Load(handed + (k * Stripes) + lane);
                for (nint i = lane; i < length; i += Stripes)
                {
                    T.Store(errors + i, T.Fma(T.Load(influence + i), state, T.Load(errors + i)));
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Backward<T>(double* b, double* local, double* handed)
        where T : unmanaged, ILanes<T>
    {
        nint length = slots;
        for (int k = 0; k < states; k++)
        {
            double* influence = Influence + (k * length);
            for (nint lane = 0; lane < Stripes; lane += T.Count)
            {
                T even = default;
                T odd = default;
                nint i = lane;
                for (; i + Stripes < length; i += 2 * Stripes)
                {
                    even = T.Fma(T.Load(influence + i), T.Load(b + i), even);
                    odd = T.Fma(T.Load(influence + i + Stripes), T.Load(b + i + Stripes), odd);
                }

                T.Store(
                    local + (k * Stripes) + lane,
                    (i < length ? T.Fma(T.Load(influence + i), T.Load(b + i), even) : even) + odd
                );
            }
        }

        HandOver(local, handed, backward: true);
        double* whiten = gains;
        double* s = gains + length;
        for (nint lane = 0; lane < Stripes; lane += T.Count)
        {
            nint last = length - Stripes + lane;
            double* d = design + ((length - Stripes) * (states + entries)) + lane;
            if (states == 1)
            {
                T l = T.Load(handed + lane);
                for (nint i = last; i >= 0; i -= Stripes, d -= 2 * Stripes)
                {
                    T x = T.Load(b + i) * T.Load(whiten + i);
                    T h = T.Load(d);
                    T gain = T.Load(s + i);
                    T.Store(b + i, T.Fma(gain, l, x));
                    l = T.Fma(T.Fnma(gain, h, T.Load(d + Stripes)), l, T.Fnma(h, x, default));
                }
            }
            else if (states == 2)
            {
                T l0 = T.Load(handed + lane);
                T l1 = T.Load(handed + Stripes + lane);
                for (nint i = last; i >= 0; i -= Stripes, d -= 6 * Stripes)
                {
                    T x = T.Load(b + i) * T.Load(whiten + i);
                    T h0 = T.Load(d);
                    T h1 = T.Load(d + Stripes);
                    T s0 = T.Load(s + i);
                    T s1 = T.Load(s + length + i);
                    T.Store(b + i, T.Fma(s1, l1, T.Fma(s0, l0, x)));
                    T next = T.Fma(
                        T.Fnma(s1, h0, T.Load(d + (4 * Stripes))),
                        l1,
                        T.Fma(T.Fnma(s0, h0, T.Load(d + (2 * Stripes))), l0, T.Fnma(h0, x, default))
                    );
                    l1 = T.Fma(
                        T.Fnma(s1, h1, T.Load(d + (5 * Stripes))),
                        l1,
                        T.Fma(T.Fnma(s0, h1, T.Load(d + (3 * Stripes))), l0, T.Fnma(h1, x, default))
                    );
                    l0 = next;
                }
            }
            else
            {
                BackwardAny<T>(last, d, b, handed + lane, local + lane);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void BackwardAny<T>(nint last, double* d, double* b, double* l, double* next)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = last; i >= 0; i -= Stripes, d -= (states + entries) * Stripes)
        {
            T g = T.Load(b + i) * T.Load(gains + i);
            for (int k = 0; k < states; k++)
            {
                g = T.Fma(T.Load(gains + ((1 + k) * slots) + i), T.Load(l + (k * Stripes)), g);
            }

            T.Store(b + i, g);
            for (int k = 0; k < states; k++)
            {
                T.Store(next + (k * Stripes), T.Fnma(T.Load(d + (k * Stripes)), g, default));
            }

            for (int entry = 0; entry < entries; entry++)
            {
                double* target = next + (entryColumns[entry] * Stripes);
                T.Store(
                    target,
                    T.Fma(
                        T.Load(d + ((states + entry) * Stripes)),
                        T.Load(l + (entryRows[entry] * Stripes)),
                        T.Load(target)
                    )
                );
            }

            double* old = l;
            l = next;
            next = old;
        }
    }
}
