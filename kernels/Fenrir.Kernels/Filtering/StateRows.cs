namespace Fenrir.Kernels;

/// <summary>The product of a row of a Q × Q matrix with Q rows of states, which both passes over means need.</summary>
internal static unsafe class StateRows
{
    /// <summary>sum + Σ weights[k] × rows[k], one vector wide, passing over zero weights in larger models.</summary>
    [MethodImpl(Jit.Inline)]
    public static T AddWeighted<T, TStates>(
        int states,
        double* weights,
        double* rows,
        nint stride,
        int remaining,
        T sum
    )
        where T : unmanaged, ILanes<T>
        where TStates : struct, ISize
    {
        if (TStates.Value > 0)
        {
            sum = T.Fma(T.Of(weights[0]), LaneMath.LoadUpTo<T>(rows, remaining), sum);
            return TStates.Value == 1
                ? sum
                : T.Fma(T.Of(weights[1]), LaneMath.LoadUpTo<T>(rows + stride, remaining), sum);
        }

        for (int k = 0; k < states; k++, rows += stride)
        {
            if (weights[k] != 0)
            {
                sum = T.Fma(T.Of(weights[k]), LaneMath.LoadUpTo<T>(rows, remaining), sum);
            }
        }

        return sum;
    }
}
