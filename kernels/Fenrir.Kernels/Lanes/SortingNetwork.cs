namespace Fenrir.Kernels;

/// <summary>
/// Batcher's bitonic network, which sorts each lane of a run of vectors by itself and with no branch. The run must be
/// followed by +∞ up to <see cref="Room"/>. Every comparison puts the smaller first, so that padding never moves, and
/// blocks that hold nothing else are skipped. Eight vectors pass three stages while they are in registers.
/// </summary>
internal static unsafe class SortingNetwork<T>
    where T : unmanaged, ILanes<T>
{
    private const int Held = 8;

    public static int Room(int count) =>
        (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(Held, count));

    [MethodImpl(Jit.Hot)]
    public static void Sort(T* keys, int count)
    {
        SortEights(keys, count);
        for (int size = 2 * Held; size / 2 < count; size *= 2)
        {
            JoinHalves(keys, count, size);
            Finish(keys, count, size / Held);
        }
    }

    /// <summary>Sorts lanes that first fall and then rise, in a small part of the time.</summary>
    public static void SortValley(T* keys, int count) => Finish(keys, count, Room(count));

    [MethodImpl(Jit.Hot)]
    private static void SortEights(T* keys, int count)
    {
        for (T* block = keys; block < keys + count; block += Held)
        {
            var held = new Eight(block, block + 4, 1);
            held.OrderOneApart();
            held.OrderTwoApart();
            held.OrderMiddlesOfFours();
            held.OrderMirrored();
            held.OrderTwoApart();
            held.OrderOneApart();
            held.Store(block, block + 4, 1);
        }
    }

    /// <summary>The first three stages of merging the two sorted halves of each block.</summary>
    [MethodImpl(Jit.Hot)]
    private static void JoinHalves(T* keys, int count, nint size)
    {
        nint step = size / Held;
        for (T* block = keys; block + (size / 2) < keys + count; block += size)
        {
            T* upper = block + (size / 2) + step - 1;
            for (T* lower = block; lower < block + step; lower++, upper--)
            {
                var held = new Eight(lower, upper, step);
                held.OrderMirrored();
                held.OrderTwoApart();
                held.OrderOneApart();
                held.Store(lower, upper, step);
            }
        }
    }

    /// <summary>Sorts each block of this size, which must be bitonic.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Finish(T* keys, int count, nint size)
    {
        for (; size >= Held; size /= Held)
        {
            nint step = size / Held;
            for (T* block = keys; block < keys + count; block += size)
            {
                for (T* lower = block; lower < block + step; lower++)
                {
                    var held = new Eight(lower, lower + (4 * step), step);
                    held.OrderFourApart();
                    held.OrderTwoApart();
                    held.OrderOneApart();
                    held.Store(lower, lower + (4 * step), step);
                }
            }
        }

        for (T* block = keys; size > 1 && block < keys + count; block += Held)
        {
            var held = new Eight(block, block + 4, 1);
            if (size == 4)
            {
                held.OrderTwoApart();
            }

            held.OrderOneApart();
            held.Store(block, block + 4, 1);
        }
    }

    /// <summary>Two runs of four vectors.</summary>
    [method: MethodImpl(Jit.Inline)]
    private struct Eight(T* lower, T* upper, nint step)
    {
        private T a = lower[0];
        private T b = lower[step];
        private T c = lower[2 * step];
        private T d = lower[3 * step];
        private T e = upper[0];
        private T f = upper[step];
        private T g = upper[2 * step];
        private T h = upper[3 * step];

        [MethodImpl(Jit.Inline)]
        public void OrderOneApart()
        {
            Order(ref a, ref b);
            Order(ref c, ref d);
            Order(ref e, ref f);
            Order(ref g, ref h);
        }

        [MethodImpl(Jit.Inline)]
        public void OrderTwoApart()
        {
            Order(ref a, ref c);
            Order(ref b, ref d);
            Order(ref e, ref g);
            Order(ref f, ref h);
        }

        [MethodImpl(Jit.Inline)]
        public void OrderFourApart()
        {
            Order(ref a, ref e);
            Order(ref b, ref f);
            Order(ref c, ref g);
            Order(ref d, ref h);
        }

        [MethodImpl(Jit.Inline)]
        public void OrderMirrored()
        {
            Order(ref a, ref h);
            Order(ref b, ref g);
            Order(ref c, ref f);
            Order(ref d, ref e);
        }

        [MethodImpl(Jit.Inline)]
        public void OrderMiddlesOfFours()
        {
            Order(ref b, ref c);
            Order(ref f, ref g);
        }

        [MethodImpl(Jit.Inline)]
        public readonly void Store(T* toLower, T* toUpper, nint apart)
        {
            toLower[0] = a;
            toLower[apart] = b;
            toLower[2 * apart] = c;
            toLower[3 * apart] = d;
            toUpper[0] = e;
            toUpper[apart] = f;
            toUpper[2 * apart] = g;
            toUpper[3 * apart] = h;
        }

        [MethodImpl(Jit.Inline)]
        private static void Order(ref T first, ref T second)
        {
            T smaller = T.Min(first, second);
            second = T.Max(first, second);
            first = smaller;
        }
    }
}
