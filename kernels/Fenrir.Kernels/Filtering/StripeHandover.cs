using static Fenrir.Kernels.StripedTables;

namespace Fenrir.Kernels;

/// <summary>
/// The only part of a striped pass that goes from stripe to stripe. The filter is linear, so the state that enters the
/// next stripe is own + Transfer × entering, where own is what this stripe leaves when it starts from zero.
/// </summary>
internal static unsafe class StripeHandover
{
    /// <param name="tables">The tables.</param>
    /// <param name="own">A group for each state: what each stripe leaves when it starts from zero.</param>
    /// <param name="entering">Receives a group for each state: what truly enters each stripe.</param>
    /// <param name="backward">Whether to go from the last stripe to the first, with the transfer transposed.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run(in StripedTables tables, double* own, double* entering, bool backward)
    {
        int step = backward ? -1 : 1;
        int first = backward ? Stripes - 1 : 0;
        int states = tables.States;

        // The transfer lies as [from][to][stripe], so swapping the strides transposes it.
        int toStride = (backward ? states : 1) * Stripes;
        int fromStride = (backward ? 1 : states) * Stripes;
        double* transfer = tables.Transfer(0);
        if (states == 1)
        {
            double carried = 0;
            for (int stripe = first; IsStripe(stripe); stripe += step)
            {
                entering[stripe] = carried;
                carried = double.MultiplyAddEstimate(transfer[stripe], carried, own[stripe]);
            }

            return;
        }

        for (int to = 0; to < states; to++)
        {
            entering[(to * Stripes) + first] = 0;
        }

        for (int stripe = first; IsStripe(stripe + step); stripe += step)
        {
            for (int to = 0; to < states; to++)
            {
                double sum = own[(to * Stripes) + stripe];
                for (int from = 0; from < states; from++)
                {
                    double weight = transfer[(to * toStride) + (from * fromStride) + stripe];
                    sum = double.MultiplyAddEstimate(weight, entering[(from * Stripes) + stripe], sum);
                }

                entering[(to * Stripes) + stripe + step] = sum;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsStripe(int index) => (uint)index < Stripes;
}
