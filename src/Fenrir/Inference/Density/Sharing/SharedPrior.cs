namespace Fenrir;

/// <summary>
/// X and the prior of the shared coefficients, B ~ MatrixNormal(0, C_B, Σ), for the parameters last set. One thread's
/// workspace, whose scratch serves every <see cref="SharedCorrection"/> built on it.
/// </summary>
internal sealed class SharedPrior
{
    private readonly SharedColumns columns;
    private readonly int[] slotOf;
    private readonly double initialWidening;
    private readonly FilterGains[] processGains;
    private readonly double[] start;
    private readonly double[] gain;
    private readonly double[] scratch;
    private readonly double[] carried;

    /// <summary>The filtered mean of a path's states, as weights of the coefficients.</summary>
    private readonly Matrix means;
    private readonly Matrix movedMeans;
    private bool hasStillColumns;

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
        means = new Matrix(mostStates, columns.PathCount);
        movedMeans = new Matrix(mostStates, columns.PathCount);
        Root = new Matrix(columns.Count, columns.Count);
        Precision = new Matrix(columns.Count, columns.Count);
        StillColumns = new Matrix(columns.Count - columns.PathCount, data.Slots);
        Paths = new PathColumns(columns, data);
        Information = new PathInformation(columns);
    }

    /// <summary>Γ: an upper triangle with Γ'Γ = C_B⁻¹.</summary>
    public Matrix Root { get; }

    /// <summary>C_B⁻¹, on and above its diagonal.</summary>
    public Matrix Precision { get; }

    /// <summary>ln |C_B|.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The columns of X that follow the paths', as striped rows.</summary>
    public Matrix StillColumns { get; }

    public PathColumns Paths { get; }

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

        // Only a learned damping or coefficient can change a still copy's columns.
        bool writesColumns = !hasStillColumns || columns.Whole.Parameters.LearnsTransitions;
        for (int i = 0; i < columns.Stills.Count; i++)
        {
            WhitenStart(columns.Stills[i], values);
            if (writesColumns)
            {
                WriteColumns(columns.Stills[i]);
            }
        }

        hasStillColumns = true;
        Precision.Flat.Clear();
        Dense.AddColumnGram(Root.Span, Precision.Span);
        LogDeterminant = -Dense.LogDeterminant(Root.Span);
    }

    private static int CarriedLength(Process process) => process.Schedule.Points * process.States * process.States;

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
            int column = path.Columns[step];
            if (step > path.Copy.FirstStep && column == path.Columns[step - 1])
            {
                continue;
            }

            SmallMatrix.Propagate(states, steps.G(step), covariance, steps.W(step), covariance, scratch);
            double q = CovarianceFilter.Observe(path.Weights, 0, covariance, gain.AsSpan(0, states), scratch);
            RowProducts.Transform(steps.G(step), means.RowRange(0, states), movedMeans.RowRange(0, states));

            Span<double> error = Root.Row(column)[..columns.PathCount];
            error.Clear();
            error[column] = 1;
            for (int i = 0; i < states; i++)
            {
                Elementwise.AddScaled(error, -path.Weights[i], movedMeans.Row(i));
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
        Process process = columns.Processes[still.Process];
        Span<double> variance = InitialVariance(process.Schedule.Series[still.Copy], values);
        for (int i = 0; i < process.States; i++)
        {
            Root[still.FirstColumn + i, still.FirstColumn + i] = 1 / Math.Sqrt(variance[i * (process.States + 1)]);
        }
    }

    /// <summary>A sample's entries are F'G…G, over the steps from the copy's start.</summary>
    private void WriteColumns(StillCopy still)
    {
        Process process = columns.Processes[still.Process];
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

                StillColumns[still.FirstColumn - columns.PathCount + j, slotOf[sample]] = entry;
            }
        }
    }
}
