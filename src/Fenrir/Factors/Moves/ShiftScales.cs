namespace Fenrir;

/// <summary>
/// Moves the scale of each series' own level shifts: first given the shifts, and then with the shifts following it and
/// ε taking up the difference. The second serves where the shifts are small beside the noise.
/// </summary>
internal sealed unsafe class ShiftScales<T>(FactorState<T> state)
    where T : unmanaged, IPack<T>
{
    private const double Width = 0.7;
    private const int Tries = 4;

    private readonly StateLayer layer = state.Plan.Layers.Own;

    /// <summary>The chain's noises must be drawn, and stay so.</summary>
    public void Run(ref RandomSource random)
    {
        for (int i = 0; i < state.Shifts.Length; i++)
        {
            (int shift, int run) = Math.DivRem(i, layer.Runs.Length);
            GivenShifts(ref random, layer.Shifts[shift], run, ref state.Shifts[i]);
            WithShifts(ref random, layer.Shifts[shift], run, ref state.Shifts[i]);
        }

        state.Steps.SetShifts(state.Shifts);
    }

    private T* StartOf(int block, int shift, int run) =>
        state.Noises[block] + state.Steps.Packed.SectionStart(shift) + run;

    [MethodImpl(Jit.Hot)]
    private void GivenShifts(ref RandomSource random, int shift, int run, ref double scale)
    {
        T squares = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            squares = T.Fma(
                state.Counts.MaskOf(block) * *StartOf(block, shift, run),
                *StartOf(block, shift, run),
                squares
            );
        }

        double rate = FactorPlan.ShiftShape + (0.5 * T.Sum(squares) * scale * scale);
        double drawn = Math.Sqrt(
            rate / LogGammaSampler.NextGamma(ref random, FactorPlan.ShiftShape + (0.5 * state.Plan.Categories))
        );
        for (int block = 0; block < state.Blocks; block++)
        {
            *StartOf(block, shift, run) *= T.Of(scale / drawn);
        }

        scale = drawn;
    }

    [MethodImpl(Jit.Hot)]
    private void WithShifts(ref RandomSource random, int shift, int run, ref double scale)
    {
        PackSteps steps = state.Steps.Packed;
        T pulls = default,
            curvatures = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            T unit = UnitOf(block, shift, run);
            T weighted =
                state.Counts.MaskOf(block) * unit * PackMath<T>.Exp(-state.LogVariances[block][state.Plan.Noise]);
            for (int t = steps.RunStart(run); t < steps.RunEnds[run]; t++)
            {
                T own =
                    weighted
                    * T.Of(layer.ObservationOf(t, shift) / (steps.NoiseScales.First[t] * steps.NoiseScales.First[t]));
                pulls = T.Fma(own, state.Noises[block][state.NoiseStart + t], pulls);
                curvatures = T.Fma(own, unit, curvatures);
            }
        }

        (double pull, double curvature, double before) = (T.Sum(pulls), T.Sum(curvatures), scale);
        double LogDensity(double at) =>
            ((at - before) * (pull - (0.5 * curvature * (at - before))))
            - (FactorPlan.ShiftShape * ((2 * Math.Log(at)) + (1 / (at * at))));
        for (int i = 0; i < Tries; i++)
        {
            double proposed = scale * Math.Exp(Width / Math.Pow(3, i) * NormalSampler.Next(ref random));
            scale = Metropolis.Accepts(ref random, LogDensity(proposed) - LogDensity(scale)) ? proposed : scale;
        }

        for (int block = 0; block < state.Blocks; block++)
        {
            T change = UnitOf(block, shift, run) * T.Of(scale - before);
            for (int t = steps.RunStart(run); t < steps.RunEnds[run]; t++)
            {
                state.Noises[block][state.NoiseStart + t] -= change * T.Of(layer.ObservationOf(t, shift));
            }
        }
    }

    /// <summary>A block's shifts at a scale of 1.</summary>
    private T UnitOf(int block, int shift, int run) =>
        *StartOf(block, shift, run) * PackMath<T>.Exp(T.Of(0.5) * state.LogVariances[block][layer.StartGroups[shift]]);
}
