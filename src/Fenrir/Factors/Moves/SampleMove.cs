namespace Fenrir;

/// <summary>
/// Moves each sample's offset and factors, and then its γ, given all the states. A lane is a sample. Cells that their
/// counts leave free follow along, so neither move is pinned by the zeros.
/// </summary>
internal sealed unsafe class SampleMove<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;

    // The share of its position that a step keeps is spread evenly between these.
    private const double LeastKept = 0.1;
    private const double MostKept = 0.8;

    /// <summary>Keeps the preconditioner positive definite in single precision.</summary>
    private const double Ridge = 1.0001;

    private readonly FactorState<T> state;
    private readonly int categories;
    private readonly int size;
    private readonly Sheet<T> loadings;
    private readonly Sheet<T> products;
    private readonly Sheet<T> variances;
    private readonly Sheet<T> widths;
    private readonly PackCholesky<T> preconditioner;
    private readonly List<Sheet<T>> buffers = [];

    // A row for each category, and in the noises one for each factor too.
    private readonly T* weights;
    private readonly T* precisions;
    private readonly T* pseudo;
    private readonly T* deviations;
    private readonly T* noises;
    private readonly T* tails;
    private readonly T* shares;
    private readonly T* slopes;
    private readonly T* changes;
    private readonly T* proposedTails;

    // The offset, and then the factors.
    private readonly T* gradient;
    private readonly T* whitened;
    private readonly T* step;
    private readonly T* sums;

    public SampleMove(FactorState<T> state)
    {
        this.state = state;
        categories = state.Plan.Categories;
        size = state.Plan.Factors + 1;
        loadings = PackProducts<T>.NewTable(categories, size);
        products = PackProducts<T>.NewTable(categories, Pairs);
        variances = new(state.Blocks);
        widths = new(PackMath<T>.Blocks(state.Plan.Samples));
        widths.Row(0).Fill(T.Of(FirstWidth));
        preconditioner = new(size);
        weights = NewRows();
        precisions = NewRows();
        pseudo = NewRows();
        deviations = NewRows();
        noises = NewRows();
        tails = NewRows();
        shares = NewRows();
        slopes = NewRows();
        changes = NewRows();
        proposedTails = NewRows();
        gradient = Keep(new(size + PackProducts<T>.Tile));
        whitened = Keep(new(size));
        step = Keep(new(size));
        sums = Keep(new(Pairs + PackProducts<T>.Tile));

        T* NewRows() => Keep(Tiles<T>.New(state.Plan));

        T* Keep(Sheet<T> buffer)
        {
            buffers.Add(buffer);
            return buffer.First;
        }
    }

    /// <summary>Which of its parts run. Only tests leave any out.</summary>
    public (bool Factors, bool Gamma) Parts { get; set; } = (true, true);

    private int Pairs => size * (size + 1) / 2;

    /// <summary>The chain's noises must be drawn, and stay so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, double rate)
    {
        WriteTables();
        T factorVariance = T.Of(state.Hyperparameters.FactorVariance(state.Plan.Groups[0]));
        for (int first = 0; first < state.Plan.Samples; first += T.Count)
        {
            T gamma = default;
            T weight = T.Of(1);
            int count = Math.Min(T.Count, state.Plan.Samples - first);
            for (int lane = 0; lane < T.Count; lane++)
            {
                T.Set(&gamma, lane, state.Gammas[first + lane]);
                T.Set(&weight, lane, state.Plan.Design.Schedule.Gammas[first + Math.Min(lane, count - 1)]);
            }

            Gather(first);
            if (Parts.Factors)
            {
                MoveFactors(ref random, gamma * weight, factorVariance);
                for (int k = 0; k < size; k++)
                {
                    Span<double> path = k == 0 ? state.Offsets : state.FactorPath(k - 1);
                    for (int lane = 0; lane < count; lane++)
                    {
                        path[first + lane] += T.Get(step + k, lane);
                    }
                }
            }

            if (Parts.Gamma)
            {
                gamma = MoveGamma(ref random, gamma, weight, factorVariance, ref widths.First[first / T.Count], rate);
                for (int lane = 0; lane < count; lane++)
                {
                    state.Gammas[first + lane] = T.Get(&gamma, lane);
                }
            }

            Tiles<T>.Scatter(deviations, state.Deviations, state.Blocks, first);
            Tiles<T>.ScatterNoises(state, noises, state.Noises, state.NoiseStart + first);
        }
    }

    /// <summary>For tests: the gradient at the first samples, after a change in their offsets and factors.</summary>
    public T* GradientAfter(T* change, T gamma, T factorPrecision)
    {
        WriteTables();
        Gather(0);
        Precondition(gamma, factorPrecision);
        PackProducts<T>.Copy(change, step, size);
        if (T.Sum(PackProducts<T>.Dot(step, step, size)) > 0)
        {
            Follow();
        }

        FindGradient(factorPrecision);
        return gradient;
    }

    [MethodImpl(Jit.Hot)]
    private void WriteTables()
    {
        for (int block = 0; block < state.Blocks; block++)
        {
            variances.First[block] = PackMath<T>.Exp(state.LogVariances[block][state.Plan.Noise]);
        }

        Span<double> own = stackalloc double[size];
        own[0] = 1;
        for (int d = 0, pair = 0; d < categories; d++)
        {
            for (int k = 0; k < size; k++)
            {
                own[k] = k == 0 ? 1 : FactorState<T>.Read(state.Coefficients, d, state.Plan.FirstFactor + k - 1);
                T.Set(loadings.First, (d * size) + k, own[k]);
                for (int j = 0; j <= k; j++)
                {
                    T.Set(products.First, pair++, own[k] * own[j]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(int first)
    {
        Tiles<T>.Gather(state.Counts.Weights, state.Blocks, first, weights);
        Tiles<T>.Gather(state.Approximation.Precisions, state.Blocks, first, precisions);
        Tiles<T>.Gather(state.Approximation.Pseudo, state.Blocks, first, pseudo);
        Tiles<T>.Gather(state.Deviations, state.Blocks, first, deviations);
        Tiles<T>.GatherNoises(state, state.Noises, state.NoiseStart + first, noises);
        for (int d = 0; d < categories; d++)
        {
            tails[d] = PackMath<T>.ExpTail(deviations[d]);
        }
    }

    /// <summary>
    /// A preconditioned Crank–Nicolson Langevin step. Each cell follows its mean by the share 1 / (1 + hγV), and its
    /// noise takes up the rest. It leaves the step that each lane took.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void MoveFactors(ref RandomSource random, T gamma, T factorVariance)
    {
        T factorPrecision = T.Of(1) / (gamma * factorVariance);
        Precondition(gamma, factorPrecision);
        new Span<T>(step, size).Clear();
        FindGradient(factorPrecision);
        preconditioner.Down(gradient);
        T kept = T.Fma(PackRandom<T>.Uniform(ref random), T.Of(MostKept - LeastKept), T.Of(LeastKept));
        T drift = T.Of(1) - kept;
        T spread = T.Sqrt(T.Of(1) - (kept * kept));
        PackRandom<T>.Normals(ref random, whitened, size);
        T logRatio = T.Of(0.5) * PackProducts<T>.Dot(whitened, whitened, size);
        for (int k = 0; k < size; k++)
        {
            step[k] = whitened[k] = T.Fma(drift, gradient[k], spread * whitened[k]);
        }

        preconditioner.Up(step);
        logRatio += Follow();
        FindGradient(factorPrecision);
        preconditioner.Down(gradient);
        for (int k = 0; k < size; k++)
        {
            T back = T.Fma(drift, gradient[k], whitened[k]) / spread;
            T ofPrior =
                k == 0 ? default : factorPrecision * step[k] * T.Fma(step[k], T.Of(0.5), noises[categories + k - 1]);
            logRatio -= T.Fma(T.Of(0.5) * back, back, ofPrior);
        }

        T threshold = PackRandom<T>.Threshold(ref random);
        for (int k = 0; k < size; k++)
        {
            step[k] = T.IfLess(threshold, logRatio, step[k], default);
        }

        PackProducts<T>.AddScaled(noises + categories, T.Of(1), step + 1, size - 1);
        for (int d = 0; d < categories; d++)
        {
            T change = T.IfLess(threshold, logRatio, changes[d], default);
            deviations[d] = T.Fma(shares[d], change, deviations[d]);
            noises[d] = T.Fma(shares[d] - T.Of(1), change, noises[d]);
            tails[d] = T.IfLess(threshold, logRatio, proposedTails[d], tails[d]);
        }
    }

    /// <summary>Finds each cell's share and slope, and factors the Gaussian model's precision of the step.</summary>
    [MethodImpl(Jit.Hot)]
    private void Precondition(T gamma, T factorPrecision)
    {
        for (int d = 0; d < categories; d++)
        {
            T share = T.Of(1) / T.Fma(precisions[d] * gamma, T.At(variances.First, d), T.Of(1));
            shares[d] = share;
            changes[d] = precisions[d] * share;
            slopes[d] =
                share * T.Fma(precisions[d], noises[d], -CountBlocks<T>.Excess(weights[d], deviations[d], tails[d]));
        }

        PackProducts<T>.Project(products.First, categories, Pairs, changes, sums);
        for (int k = 0, pair = 0; k < size; pair += ++k)
        {
            PackProducts<T>.Copy(sums + pair, preconditioner.Entries[k], k);
            preconditioner.Entries[k][k] = T.Fma(sums[pair + k], T.Of(Ridge), k == 0 ? default : factorPrecision);
        }

        preconditioner.Factor(size);
    }

    /// <summary>The gradient at the step, from the cells' slopes there.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindGradient(T factorPrecision)
    {
        PackProducts<T>.Project(loadings.First, categories, size, slopes, gradient);
        for (int k = 1; k < size; k++)
        {
            gradient[k] -= factorPrecision * (noises[categories + k - 1] + step[k]);
        }
    }

    /// <summary>Finds the cells' slopes at the step, and returns the change in their log density.</summary>
    [MethodImpl(Jit.Hot)]
    private T Follow()
    {
        new Span<T>(changes, categories).Clear();
        PackProducts<T>.AddCombination(loadings.First, categories, size, step, 1, changes);
        T loss = default;
        for (int d = 0; d < categories; d++)
        {
            T followed = shares[d] * changes[d];
            T deviation = deviations[d] + followed;
            T noise = noises[d] + followed - changes[d];
            T tail = PackMath<T>.ExpTail(deviation);
            proposedTails[d] = tail;
            slopes[d] = shares[d] * T.Fma(precisions[d], noise, -CountBlocks<T>.Excess(weights[d], deviation, tail));

            // The noise moves by hγV times as much as the cell, so its variance cancels.
            T ofNoise = T.Of(-0.5) * precisions[d] * followed * (noise + noises[d]);
            loss += CountBlocks<T>.Loss(weights[d], followed, tail - tails[d]) + ofNoise;
        }

        return -loss;
    }

    /// <summary>A non-centred step: each cell keeps its standard score under the Gaussian model.</summary>
    [MethodImpl(Jit.Hot)]
    private T MoveGamma(ref RandomSource random, T gamma, T weight, T factorVariance, ref T width, double rate)
    {
        T logChange = TunedStep.Propose(ref random, width);
        T growth = PackMath<T>.Exp(logChange);
        T ofCells = Stretch(gamma * weight, growth) - ChangeInRemainder();

        // The factors stay where they are, so with the prior they make an inverse gamma.
        T squares = PackProducts<T>.Dot(noises + categories, noises + categories, size - 1) / (weight * factorVariance);
        T inverseScale = T.Fma(squares, T.Of(0.5), T.Of(FactorPlan.TailShape)) / gamma;
        T ofPrior = T.Fma(
            T.Of(FactorPlan.TailShape + ((size - 1) / 2.0)),
            logChange,
            inverseScale * ((T.Of(1) / growth) - T.Of(1))
        );
        T logRatio = ofCells - ofPrior;
        T threshold = PackRandom<T>.Threshold(ref random);
        for (int d = 0; d < categories; d++)
        {
            T deviation = T.IfLess(threshold, logRatio, changes[d], deviations[d]);
            noises[d] += deviation - deviations[d];
            deviations[d] = deviation;
        }

        width = TunedStep.Next(width, logRatio, rate);
        return T.IfLess(threshold, logRatio, gamma * growth, gamma);
    }

    /// <summary>Writes each δ under a larger γ, and returns the change in the Gaussian model's evidence.</summary>
    [MethodImpl(Jit.Hot)]
    private T Stretch(T gamma, T growth)
    {
        var determinant = new LogProduct<T>();
        T squares = default;
        for (int d = 0; d < categories; d++)
        {
            T ratio = precisions[d] * gamma * T.At(variances.First, d);
            T share = T.Of(1) / (ratio + T.Of(1));
            T proposedShare = T.Of(1) / T.Fma(ratio, growth, T.Of(1));
            T shareGrowth = proposedShare * (ratio + T.Of(1));
            T offPeak = deviations[d] - pseudo[d];
            T error = noises[d] - offPeak;
            T departure = T.Sqrt(shareGrowth * growth) * T.Fma(share, error, offPeak);
            changes[d] = pseudo[d] + T.Fma(-proposedShare, error, departure);
            determinant.Multiply(shareGrowth);
            squares = T.Fma(precisions[d] * error * error, proposedShare - share, squares);
        }

        return T.Of(0.5) * (determinant.Log(categories) - squares);
    }

    [MethodImpl(Jit.Hot)]
    private T ChangeInRemainder()
    {
        T sum = default;
        for (int d = 0; d < categories; d++)
        {
            T tail = PackMath<T>.ExpTail(changes[d]);
            sum +=
                CountBlocks<T>.Remainder(weights[d], changes[d], tail, precisions[d], pseudo[d])
                - CountBlocks<T>.Remainder(weights[d], deviations[d], tails[d], precisions[d], pseudo[d]);
        }

        return sum;
    }
}
