namespace Fenrir;

/// <summary>
/// X and the prior of the shared coefficients, B ~ MatrixNormal(0, C_B, Σ), for the parameters last set. One thread's
/// workspace, whose scratch serves every <see cref="SharedCorrection"/> built on it.
/// </summary>
internal sealed class SharedPrior
{
    private const int RowsAtOnce = 96;

    private readonly SharedColumns columns;
    private readonly int[] slotOf;
    private readonly double initialWidening;
    private readonly FilterGains[] processGains;

    // Room for the C of one path as it is filtered, and for its gain S.
    private readonly double[] start;
    private readonly double[] gain;
    private readonly double[] scratch;

    /// <summary>G…G from a still copy's start to each of its points.</summary>
    private readonly double[] carried;

    /// <summary>
    /// The filtered mean of a path's states is linear in its values so far. Each row holds those weights.
    /// </summary>
    private readonly Matrix means;
    private readonly Matrix movedMeans;

    public SharedPrior(SharedColumns columns, StripedData data, double initialWidening)
    {
        this.columns = columns;
        this.initialWidening = initialWidening;
        slotOf = data.SlotOf;
        processGains = Array.ConvertAll(columns.Processes, process => new FilterGains(process.Schedule));
        int mostStates = columns.Processes.Max(process => process.States);
        start = new double[mostStates * mostStates];
        scratch = new double[start.Length];
        gain = new double[mostStates];
        carried = new double[columns.Stills.Count == 0 ? 0 : columns.Processes.Skip(1).Max(CarriedLength)];
        means = new Matrix(mostStates, columns.PathColumnCount);
        movedMeans = new Matrix(mostStates, columns.PathColumnCount);
        PrecisionRoot = new Matrix(columns.Count, columns.Count);
        Precision = new Matrix(columns.Count, columns.Count);
        StillColumns = new Matrix(columns.Count - columns.PathColumnCount, data.Slots);
        PathColumns = new PathColumns(columns, data);
        Information = new PathInformation(columns);
    }

    /// <summary>Γ: an upper triangle with Γ'Γ = C_B⁻¹.</summary>
    public Matrix PrecisionRoot { get; }

    /// <summary>C_B⁻¹, on and above its diagonal.</summary>
    public Matrix Precision { get; }

    /// <summary>ln |C_B|.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The columns of X that follow the paths', as striped rows.</summary>
    public Matrix StillColumns { get; }

    public PathColumns PathColumns { get; }

    /// <summary>A workspace that every correction shares.</summary>
    public PathInformation Information { get; }

    public void SetParameters(ReadOnlySpan<double> values)
    {
        for (int process = 1; process < processGains.Length; process++)
        {
            processGains[process].SetTransitions(values);
        }

        for (int i = 0; i < columns.Paths.Count; i++)
        {
            WhitenPath(columns.Paths[i], values);
        }

        for (int i = 0; i < columns.Stills.Count; i++)
        {
            WhitenStart(columns.Stills[i], values);
            if (processGains[columns.Stills[i].Process].TransitionsChanged)
            {
                WriteColumns(columns.Stills[i]);
            }
        }

        Precision.Flat.Clear();
        for (int first = 0; first < columns.Count; first += RowsAtOnce)
        {
            // Leaving out the zeros below Γ's diagonal saves two thirds of the work.
            int left = columns.Count - first;
            Dense.AddColumnGram(
                PrecisionRoot.Span.Block(first, first, Math.Min(RowsAtOnce, left), left),
                Precision.Span.Block(first, first, left, left)
            );
        }
        LogDeterminant = -Dense.LogDeterminant(PrecisionRoot.Span);
    }

    private static int CarriedLength(StateProcess process) => process.Schedule.Points * process.States * process.States;

    private Span<double> InitialVariance(SeriesRun copy, ReadOnlySpan<double> values)
    {
        Span<double> variance = start.AsSpan(0, copy.Start.Variance.Length);
        copy.Start.WriteVariance(columns.Whole.Parameters, values, variance);
        Elementwise.Scale(initialWidening, variance, variance);
        return variance;
    }

    /// <summary>Each row of Γ is a standardised error of the filter that sees the path with no noise.</summary>
    [MethodImpl(Jit.Hot)]
    private void WhitenPath(SharedPath path, ReadOnlySpan<double> values)
    {
        StepSequence steps = processGains[path.Process].AllSteps;
        int states = steps.States;
        Span<double> covariance = InitialVariance(path.Copy, values);
        means.Flat.Clear();
        for (int step = path.Copy.FirstStep; step < path.Copy.EndStep; step++)
        {
            int column = path.ColumnOfStep[step];

            // Such a step has G = I and W = 0.
            if (step > path.Copy.FirstStep && column == path.ColumnOfStep[step - 1])
            {
                continue;
            }

            SmallMatrix.Propagate(states, steps.G(step), covariance, steps.W(step), covariance, scratch);
            double q = CovarianceFilter.Observe(path.StateWeights, 0, covariance, gain.AsSpan(0, states), scratch);
            RowProducts.Transform(steps.G(step), means.RowRange(0, states), movedMeans.RowRange(0, states));

            Span<double> error = PrecisionRoot.Row(column)[..columns.PathColumnCount];
            error.Clear();
            error[column] = 1;
            for (int i = 0; i < states; i++)
            {
                Elementwise.AddScaled(error, -path.StateWeights[i], movedMeans.Row(i));
            }

            for (int i = 0; i < states; i++)
            {
                Elementwise.Combine(gain[i], error, movedMeans.Row(i), means.Row(i));
            }

            Elementwise.Scale(1 / Math.Sqrt(q), error, error);
        }
    }

    private void WhitenStart(StillCopy still, ReadOnlySpan<double> values)
    {
        StateProcess process = columns.Processes[still.Process];
        Span<double> variance = InitialVariance(process.Schedule.Series[still.Copy], values);
        for (int i = 0; i < process.States; i++)
        {
            PrecisionRoot[still.FirstColumn + i, still.FirstColumn + i] =
                1 / Math.Sqrt(variance[i * (process.States + 1)]);
        }
    }

    /// <summary>A sample's entries are F'G…G, over the steps from the copy's start.</summary>
    private void WriteColumns(StillCopy still)
    {
        StateProcess process = columns.Processes[still.Process];
        SeriesRun copy = process.Schedule.Series[still.Copy];
        int states = process.States;
        Span<double> CarriedTo(int point) => carried.AsSpan(point * states * states, states * states);

        SmallMatrix.Identity(states, CarriedTo(copy.StartPoint));
        for (int step = copy.FirstStep; step < copy.EndStep; step++)
        {
            ReadOnlySpan<double> g = processGains[still.Process].AllSteps.G(step);
            SmallMatrix.Multiply(states, g, CarriedTo(copy.PointBefore(step)), CarriedTo(copy.PointAfter(step)));
        }

        for (int sample = 0; sample < slotOf.Length; sample++)
        {
            int step = process.StepOf[sample];
            if (step < copy.FirstStep || step >= copy.EndStep)
            {
                continue;
            }

            ReadOnlySpan<double> f = columns.Whole.ObservationAt(sample).Slice(process.WholeStates[0], states);
            ReadOnlySpan<double> carry = CarriedTo(copy.PointAfter(step));
            for (int j = 0; j < states; j++)
            {
                double entry = 0;
                for (int i = 0; i < states; i++)
                {
                    entry += f[i] * carry[(i * states) + j];
                }

                StillColumns[still.FirstColumn - columns.PathColumnCount + j, slotOf[sample]] = entry;
            }
        }
    }
}
