using static Fenrir.Kernels.StripedTables;

namespace Fenrir.Kernels;

/// <summary>
/// The transpose of <see cref="StripedForward"/>, which is reverse-mode differentiation of it. Λ is the gradient with
/// respect to M. From the last step to the first, g = B / √q + S'Λ replaces B in the row, and Λ ← G'Λ − h g.
/// </summary>
internal static unsafe class StripedBackward
{
    [MethodImpl(Jit.Hot)]
    public static void Run(in StripedTables tables, double* row)
    {
        double* own = stackalloc double[tables.States * Stripes];
        double* entering = stackalloc double[tables.States * Stripes];
        if (Jit.Wide)
        {
            Run<WideLanes>(tables, row, own, entering);
        }
        else
        {
            Run<PortableLanes>(tables, row, own, entering);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Run<T>(in StripedTables tables, double* row, double* own, double* entering)
        where T : unmanaged, ILanes<T>
    {
        SumInfluence<T>(tables, row, own);
        StripeHandover.Run(tables, own, entering, backward: true);
        for (nint lane = 0; lane < Stripes; lane += T.Count)
        {
            nint lastGroup = (nint)tables.Slots - Stripes;
            double* lastStep = tables.Design + (lastGroup * (tables.States + tables.Entries));
            if (tables.States == 1)
            {
                OneState<T>(tables, lastGroup + lane, new(lastStep + lane), row, entering + lane);
            }
            else if (tables.States == 2)
            {
                TwoStates<T>(tables, lastGroup + lane, new(lastStep + lane), row, entering + lane);
            }
            else
            {
                AnyStates<T>(tables, lastGroup + lane, lastStep + lane, row, entering + lane, spare: own + lane);
            }
        }
    }

    /// <summary>The Λ that each stripe leaves when it starts from zero is Σ influence × B, with no recursion.</summary>
    [MethodImpl(Jit.Inline)]
    private static void SumInfluence<T>(in StripedTables tables, double* row, double* own)
        where T : unmanaged, ILanes<T>
    {
        nint slots = tables.Slots;
        for (int k = 0; k < tables.States; k++)
        {
            double* influence = tables.Influence(k);
            for (nint lane = 0; lane < Stripes; lane += T.Count)
            {
                // With two sums, a multiply-add need not wait for the one before.
                T even = default;
                T odd = default;
                nint i = lane;
                for (; i + Stripes < slots; i += 2 * Stripes)
                {
                    even = T.Fma(T.Load(influence + i), T.Load(row + i), even);
                    odd = T.Fma(T.Load(influence + i + Stripes), T.Load(row + i + Stripes), odd);
                }

                if (i < slots)
                {
                    even = T.Fma(T.Load(influence + i), T.Load(row + i), even);
                }

                T.Store(own + (k * Stripes) + lane, even + odd);
            }
        }
    }

    /// <summary>As Λ ← (G − S h')'Λ − h b with b = B / √q, so that one multiply-add links the steps.</summary>
    [MethodImpl(Jit.Inline)]
    private static void OneState<T>(
        in StripedTables tables,
        nint last,
        OneStateStep<T> step,
        double* row,
        double* entering
    )
        where T : unmanaged, ILanes<T>
    {
        double* whitening = tables.Whitening;
        double* gain = tables.Gain(0);
        T lambda = T.Load(entering);
        for (nint i = last; i >= 0; i -= Stripes, step = step.Previous)
        {
            T b = T.Load(row + i) * T.Load(whitening + i);
            T h = step.H;
            T s = T.Load(gain + i);
            T.Store(row + i, T.Fma(s, lambda, b));

            T a = T.Fnma(s, h, step.G);
            lambda = T.Fma(a, lambda, T.Fnma(h, b, default));
        }
    }

    /// <summary>As <see cref="OneState"/>, with the closed loop written out.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TwoStates<T>(
        in StripedTables tables,
        nint last,
        TwoStateStep<T> step,
        double* row,
        double* entering
    )
        where T : unmanaged, ILanes<T>
    {
        double* whitening = tables.Whitening;
        double* gain0 = tables.Gain(0);
        double* gain1 = tables.Gain(1);
        T lambda0 = T.Load(entering);
        T lambda1 = T.Load(entering + Stripes);
        for (nint i = last; i >= 0; i -= Stripes, step = step.Previous)
        {
            T b = T.Load(row + i) * T.Load(whitening + i);
            T h0 = step.H0;
            T h1 = step.H1;
            T s0 = T.Load(gain0 + i);
            T s1 = T.Load(gain1 + i);
            T.Store(row + i, T.Fma(s1, lambda1, T.Fma(s0, lambda0, b)));

            T a00 = T.Fnma(s0, h0, step.G00);
            T a01 = T.Fnma(s0, h1, step.G01);
            T a10 = T.Fnma(s1, h0, step.G10);
            T a11 = T.Fnma(s1, h1, step.G11);
            T next0 = T.Fma(a10, lambda1, T.Fma(a00, lambda0, T.Fnma(h0, b, default)));
            lambda1 = T.Fma(a11, lambda1, T.Fma(a01, lambda0, T.Fnma(h1, b, default)));
            lambda0 = next0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AnyStates<T>(
        in StripedTables tables,
        nint last,
        double* design,
        double* row,
        double* lambda,
        double* spare
    )
        where T : unmanaged, ILanes<T>
    {
        int states = tables.States;
        double* next = spare;
        for (nint i = last; i >= 0; i -= Stripes, design -= tables.DesignStep)
        {
            // g = B / √q + S'Λ
            T g = T.Load(row + i) * T.Load(tables.Whitening + i);
            for (int k = 0; k < states; k++)
            {
                g = T.Fma(T.Load(tables.Gain(k) + i), T.Load(lambda + (k * Stripes)), g);
            }

            T.Store(row + i, g);

            // Λ ← −h g + G'Λ
            for (int k = 0; k < states; k++)
            {
                T.Store(next + (k * Stripes), T.Fnma(T.Load(design + (k * Stripes)), g, default));
            }

            for (int entry = 0; entry < tables.Entries; entry++)
            {
                double* target = next + (tables.EntryColumns[entry] * Stripes);
                T weight = T.Load(design + ((states + entry) * Stripes));
                T source = T.Load(lambda + (tables.EntryRows[entry] * Stripes));
                T.Store(target, T.Fma(weight, source, T.Load(target)));
            }

            double* old = lambda;
            lambda = next;
            next = old;
        }
    }
}
