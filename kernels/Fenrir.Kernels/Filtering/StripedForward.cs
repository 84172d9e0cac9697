using static Fenrir.Kernels.StripedTables;

namespace Fenrir.Kernels;

/// <summary>
/// The Kalman filter's recursion for the mean, on striped rows ("Density and gradient" in docs/mathematics.md). With
/// h = G'F a step is e = η − h'M, M ← G M + S e, and it writes e / √q. A state is a group of eight doubles, one for
/// each stripe, for each of its Q entries.
/// </summary>
internal static unsafe class StripedForward
{
    /// <summary>Filters η = values − reference through all the stripes, as if they were one.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Run(in StripedTables tables, double* values, double* reference, double* errors)
    {
        int stateLength = tables.States * Stripes;
        double* own = stackalloc double[stateLength];
        double* entering = stackalloc double[stateLength];
        new Span<double>(own, stateLength).Clear();
        FilterEachStripe(tables, values, reference, errors, own);
        StripeHandover.Run(tables, own, entering, backward: false);
        if (Jit.Wide)
        {
            AddInfluence<WideLanes>(tables, entering, errors);
        }
        else
        {
            AddInfluence<PortableLanes>(tables, entering, errors);
        }
    }

    /// <summary>Filters each stripe alone from the given state, and leaves its last state there.</summary>
    [MethodImpl(Jit.Inline)]
    public static void FilterEachStripe(
        in StripedTables tables,
        double* values,
        double* reference,
        double* errors,
        double* state
    )
    {
        if (Jit.Wide)
        {
            FilterEachStripe<WideLanes>(tables, values, reference, errors, state);
        }
        else
        {
            FilterEachStripe<PortableLanes>(tables, values, reference, errors, state);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void FilterEachStripe<T>(
        in StripedTables tables,
        double* values,
        double* reference,
        double* errors,
        double* state
    )
        where T : unmanaged, ILanes<T>
    {
        for (nint lane = 0; lane < Stripes; lane += T.Count)
        {
            if (tables.States == 1)
            {
                OneState<T>(tables, lane, values, reference, errors, state);
            }
            else if (tables.States == 2)
            {
                TwoStates<T>(tables, lane, values, reference, errors, state);
            }
            else
            {
                AnyStates<T>(tables, lane, values, reference, errors, state);
            }
        }
    }

    /// <summary>
    /// As M ← a M + S η, with the closed loop a = G − S h', so that one multiply-add links each step to the next.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static void OneState<T>(
        in StripedTables tables,
        nint lane,
        double* values,
        double* reference,
        double* errors,
        double* state
    )
        where T : unmanaged, ILanes<T>
    {
        nint slots = tables.Slots;
        double* whitening = tables.Whitening;
        double* gain = tables.Gain(0);
        var step = new OneStateStep<T>(tables.Design + lane);
        T m = T.Load(state + lane);
        for (nint i = lane; i < slots; i += Stripes, step = step.Next)
        {
            T eta = T.Load(values + i) - T.Load(reference + i);
            T h = step.H;
            T s = T.Load(gain + i);
            T error = T.Fnma(h, m, eta);
            T.Store(errors + i, error * T.Load(whitening + i));

            T a = T.Fnma(s, h, step.G);
            m = T.Fma(a, m, s * eta);
        }

        T.Store(state + lane, m);
    }

    /// <summary>As <see cref="OneState"/>, with the closed loop written out.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TwoStates<T>(
        in StripedTables tables,
        nint lane,
        double* values,
        double* reference,
        double* errors,
        double* state
    )
        where T : unmanaged, ILanes<T>
    {
        nint slots = tables.Slots;
        double* whitening = tables.Whitening;
        double* gain0 = tables.Gain(0);
        double* gain1 = tables.Gain(1);
        var step = new TwoStateStep<T>(tables.Design + lane);
        T m0 = T.Load(state + lane);
        T m1 = T.Load(state + Stripes + lane);
        for (nint i = lane; i < slots; i += Stripes, step = step.Next)
        {
            T eta = T.Load(values + i) - T.Load(reference + i);
            T h0 = step.H0;
            T h1 = step.H1;
            T s0 = T.Load(gain0 + i);
            T s1 = T.Load(gain1 + i);
            T error = T.Fnma(h1, m1, T.Fnma(h0, m0, eta));
            T.Store(errors + i, error * T.Load(whitening + i));

            T a00 = T.Fnma(s0, h0, step.G00);
            T a01 = T.Fnma(s0, h1, step.G01);
            T a10 = T.Fnma(s1, h0, step.G10);
            T a11 = T.Fnma(s1, h1, step.G11);
            T next0 = T.Fma(a01, m1, T.Fma(a00, m0, s0 * eta));
            m1 = T.Fma(a11, m1, T.Fma(a10, m0, s1 * eta));
            m0 = next0;
        }

        T.Store(state + lane, m0);
        T.Store(state + Stripes + lane, m1);
    }

    /// <summary>
    /// The closed loop would be dense where G is mostly zeros, so larger models take the step as it is defined.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void AnyStates<T>(
        in StripedTables tables,
        nint lane,
        double* values,
        double* reference,
        double* errors,
        double* state
    )
        where T : unmanaged, ILanes<T>
    {
        int states = tables.States;
        double* spare = stackalloc double[states * Stripes];
        double* m = state + lane;
        double* next = spare + lane;

        // The design is read once through, in the order in which it lies.
        double* design = tables.Design + lane;
        for (nint i = lane; i < tables.Slots; i += Stripes)
        {
            // e = η − h'M
            T error = T.Load(values + i) - T.Load(reference + i);
            for (int k = 0; k < states; k++, design += Stripes)
            {
                error = T.Fnma(T.Load(design), T.Load(m + (k * Stripes)), error);
            }

            T.Store(errors + i, error * T.Load(tables.Whitening + i));

            // M ← G M + S e
            int entry = 0;
            for (int k = 0; k < states; k++)
            {
                T moved = default;
                for (; entry < tables.Entries && tables.EntryRows[entry] == k; entry++, design += Stripes)
                {
                    moved = T.Fma(T.Load(design), T.Load(m + (tables.EntryColumns[entry] * Stripes)), moved);
                }

                T.Store(next + (k * Stripes), T.Fma(T.Load(tables.Gain(k) + i), error, moved));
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

    /// <summary>
    /// Corrects errors that were made from a zero state for the state that truly entered each stripe.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void AddInfluence<T>(in StripedTables tables, double* entering, double* errors)
        where T : unmanaged, ILanes<T>
    {
        nint slots = tables.Slots;
        for (int k = 0; k < tables.States; k++)
        {
            double* influence = tables.Influence(k);
            for (nint lane = 0; lane < Stripes; lane += T.Count)
            {
                T state = T.Load(entering + (k * Stripes) + lane);
                for (nint i = lane; i < slots; i += Stripes)
                {
                    T.Store(errors + i, T.Fma(T.Load(influence + i), state, T.Load(errors + i)));
                }
            }
        }
    }
}
