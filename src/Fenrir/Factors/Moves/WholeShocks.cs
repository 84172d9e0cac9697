namespace Fenrir;

/// <summary>
/// Adds the factors' part to each category's own shocks and noise, and takes it out again under new loadings.
/// </summary>
/// <param name="state">The chain, whose noises must be drawn.</param>
/// <param name="groups">Where the whole shocks go.</param>
/// <param name="loadings">A row of ones, and then a row for each factor.</param>
/// <param name="variances">A row for each of the groups.</param>
internal sealed unsafe class WholeShocks<T>(
    FactorState<T> state,
    ShockScatter[] groups,
    Matrix loadings,
    Matrix variances
)
    where T : unmanaged, IPack<T>
{
    private readonly int categories = state.Plan.Categories;
    private readonly int[] places = state.Plan.Layers.Own.SectionGroups;
    private readonly Sheet<T> rows = Tiles<T>.New(state.Plan);
    private readonly Sheet<T> sds = new(state.Plan.Categories);
    private readonly Sheet<T> table = PackProducts<T>.NewTable(state.Plan.Categories, state.Plan.Factors);

    public void Join() => Pass(isJoining: true);

    public void Split() => Pass(isJoining: false);

    [MethodImpl(Jit.Hot)]
    private void Pass(bool isJoining)
    {
        PackSteps steps = state.Steps.Packed;
        for (int entry = 0; entry < categories * state.Plan.Factors; entry++)
        {
            T.Set(table.First, entry, loadings[1 + (entry % state.Plan.Factors), entry / state.Plan.Factors]);
        }

        for (int g = 0; g < groups.Length; g++)
        {
            // The chain holds ε in its own units, and the other noises as standard normals.
            bool isNoise = groups[g].Group.Place == state.Plan.Noise;
            for (int d = 0; d < categories; d++)
            {
                sds.First[d] = T.Of(isNoise ? 1 : Math.Sqrt(variances[g, d]));
            }

            double factorSd = isNoise ? 1 : Math.Sqrt(state.Hyperparameters.FactorVariance(groups[g].Group));
            for (int section = 0, column = 0; section < places.Length; section++)
            {
                int length = places[section] == groups[g].Group.Place ? steps.SectionLength(section) : 0;
                for (int first = 0; first < length; first += T.Count)
                {
                    // The last pack runs on into the next section's place, which is written later and must not be read
                    // back.
                    T mask = first + T.Count <= length ? T.Of(1) : PackMath<T>.Mask(first / T.Count, length);
                    T scale = isNoise ? state.NoiseScalesFrom(first) : T.Of(1);
                    scale = isJoining ? scale : scale * mask;
                    Carry(
                        isJoining,
                        groups[g].Shocks,
                        column + first,
                        steps.SectionStart(section) + first,
                        factorSd,
                        scale
                    );
                }

                column += length;
            }

            if (isJoining)
            {
                groups[g].Sum();
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Carry(bool isJoining, Matrix whole, int column, int place, double factorSd, T scale)
    {
        T* own = rows.First;
        Tiles<T>.GatherNoises(state, state.Noises, place, own);
        for (int d = 0; d < categories; d++)
        {
            own[d] = isJoining ? own[d] * sds.First[d] : Lanes<T>.Read(whole.Row(d)[column..], 0) * scale;
        }

        PackProducts<T>.AddCombination(
            table.First,
            categories,
            state.Plan.Factors,
            own + categories,
            isJoining ? factorSd : -factorSd,
            own
        );
        for (int d = 0; d < categories; d++)
        {
            if (isJoining)
            {
                Lanes<T>.Write(own[d] / scale, whole.Row(d)[column..], 0);
            }
            else
            {
                own[d] /= sds.First[d];
            }
        }

        if (!isJoining)
        {
            Tiles<T>.ScatterNoises(state, own, state.Noises, place);
        }
    }
}
