namespace Fenrir.Kernels;

/// <summary>
/// The passes for <see cref="PackSteps.Statics"/>. Such a state is a coefficient of its column of F, which costs far
/// less in a regression than in the filter's covariance.
/// </summary>
internal static unsafe class StaticStates<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>
    /// Writes a table that has their columns and then those of another. It may write a pack too many.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Prepend(PackSteps steps, T* table, int columns, T* target)
    {
        nint bytesOfNumber = sizeof(T) / T.Count;
        nint statics = steps.Statics;
        nint place = 0;
        for (int t = 0; t < steps.Count; t++, place += columns)
        {
            double* observation = steps.Observations[t] + steps.Dynamics;
            for (nint i = 0; i < statics; i++)
            {
                T.Set(target, place++, observation[i]);
            }

            for (nint k = 0; k < columns; k += T.Count)
            {
                T numbers = Unsafe.ReadUnaligned<T>((byte*)table + ((((nint)t * columns) + k) * bytesOfNumber));
                Unsafe.WriteUnaligned((byte*)target + ((place + k) * bytesOfNumber), numbers);
            }
        }
    }

    /// <summary>values += their part of Az.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddSignal(PackSteps steps, T* sds, T* noises, T* values)
    {
        for (int state = steps.Dynamics; state < steps.States; state++)
        {
            T start = sds[state] * noises[steps.SectionStart(state)];
            double* observation = steps.Observations.First + state;
            for (nint t = 0, count = steps.Count, stride = steps.Observations.Stride; t < count; t++)
            {
                values[t] = T.Fma(start, T.Spread(observation + (t * stride)), values[t]);
            }
        }
    }

    /// <summary>Their z += A' × weights.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddAdjoint(PackSteps steps, T* sds, T* weights, T* noises)
    {
        for (int state = steps.Dynamics; state < steps.States; state++)
        {
            T sum = default;
            double* observation = steps.Observations.First + state;
            for (nint t = 0, count = steps.Count, stride = steps.Observations.Stride; t < count; t++)
            {
                sum = T.Fma(weights[t], T.Spread(observation + (t * stride)), sum);
            }

            noises[steps.SectionStart(state)] += sds[state] * sum;
        }
    }
}
