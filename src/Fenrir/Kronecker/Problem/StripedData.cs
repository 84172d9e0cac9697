namespace Fenrir;

/// <summary>
/// The data in the layout of the density: a row for each category, with the samples striped along it. Positions are
/// logits z of that shape, with η = z − z's last row, so that no category is special.
/// </summary>
internal sealed class StripedData
{
    /// <summary>Added to counts so that zeros have a logarithm.</summary>
    private const double HalfCount = 0.5;

    /// <summary>Its square is still a double.</summary>
    private const double LargestVariance = 1e150;

    private readonly Problem problem;

    public StripedData(Problem problem)
    {
        this.problem = problem;
        var gains = new FilterGains(problem.Plan.Steps);
        int[] stepOf = problem.Plan.StepOf ?? [.. Enumerable.Range(0, problem.Samples)];
        gains.SetParameters(problem.Space.Parameters.Central());
        int overflow = Array.FindIndex(stepOf, step =>
            gains.ForecastVariances[step] is not (> 0 and < LargestVariance)
        );
        if (overflow >= 0)
        {
            throw new InputException(
                $"The forecast variance overflows at {problem.Schedule.Stops[overflow].Occasion}. "
                    + "Look for a transition G that grows over a long gap, or a huge variance or covariate."
            );
        }

        StripedFilter filter = NewFilter(gains);
        Slots = filter.Slots;
        SlotOf = Array.ConvertAll(stepOf, filter.SlotOf);
        Counts = new Matrix(problem.Categories, Slots);
        Totals = new Matrix(1, Slots);
        Centre = new Matrix(problem.Samples, problem.Ratios);
        Fill();
        Offsets = problem.HasUnasked ? OffsetsOfUnasked() : null;
        LogConstant = problem.LogConstant();
        ShapeLogDeterminant = problem.Space.Model.Covariance.ShapeLogDeterminant(problem.Ratios);
        HasPriorMean = problem.Schedule.Series.Any(series => series.Start.Mean.AsSpan().ContainsAnyExcept(0));
    }

    public int Slots { get; }

    public int[] SlotOf { get; }

    public Matrix Counts { get; }

    public Matrix Totals { get; }

    /// <summary>
    /// alr(Y + ½), a row for each sample. Draws of η are stored as offsets from it, so single precision is enough at
    /// any depth.
    /// </summary>
    public Matrix Centre { get; }

    /// <summary>What is added to the logits for the likelihood, if some sample left out a category.</summary>
    public Matrix? Offsets { get; }

    public double LogConstant { get; }

    public double ShapeLogDeterminant { get; }

    public bool HasPriorMean { get; }

    public StripedFilter NewFilter(FilterGains gains) =>
        new(gains.AllSteps, Array.ConvertAll(problem.Plan.Steps.Series, series => series.FirstStep));

    public Matrix NewLogits() => new(problem.Categories, Slots);

    /// <summary>ln(Y + ½), where searches and chains start. A depth lowers the zeros by so much.</summary>
    public Matrix StartingLogits(double depth = 0)
    {
        Matrix logits = NewLogits();
        Elementwise.Shift(HalfCount * Math.Exp(-depth), Counts.Flat, logits.Flat);
        Elementwise.Log(logits.Flat, logits.Flat);
        if (Offsets is not null)
        {
            GuessUnasked(logits);
        }

        return logits;
    }

    public void ClearUnusedSlots(Matrix striped)
    {
        foreach (int slot in Enumerable.Range(0, Slots).Except(SlotOf))
        {
            for (int d = 0; d < striped.Rows; d++)
            {
                striped[d, slot] = 0;
            }
        }
    }

    /// <summary>Stripes a row for each sample, of P log-ratios or of D logits.</summary>
    public void ToLogits(ReadOnlySpan<double> rows, int columns, Span<double> logits) =>
        ToLogits(rows, columns, columns, logits);

    public void ToLogits(MatrixSpan rows, Span<double> logits) =>
        ToLogits(rows.Data, rows.Columns, rows.Stride, logits);

    /// <summary>
    /// Writes a row for each sample, less the last category's value if <paramref name="asRatios"/> is set.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void ToRows(ReadOnlySpan<double> striped, MatrixSpan rows, bool asRatios)
    {
        int last = problem.Ratios * Slots;
        for (int t = 0; t < SlotOf.Length; t++)
        {
            Span<double> row = rows.Row(t);
            double reference = asRatios ? striped[last + SlotOf[t]] : 0;
            for (int d = 0, at = SlotOf[t]; d < row.Length; d++, at += Slots)
            {
                row[d] = striped[at] - reference;
            }
        }
    }

    /// <summary>Writes η in the form in which draws are kept.</summary>
    [MethodImpl(Jit.Hot)]
    public void Pack(ReadOnlySpan<double> logits, Span<float> packed)
    {
        int ratios = problem.Ratios;
        int slots = Slots;
        for (int t = 0; t < SlotOf.Length; t++)
        {
            Span<float> row = packed.Slice(t * ratios, ratios);
            ReadOnlySpan<double> centre = Centre.Row(t);
            double reference = logits[(ratios * slots) + SlotOf[t]];
            for (int d = 0, at = SlotOf[t]; d < row.Length; d++, at += slots)
            {
                row[d] = (float)(logits[at] - reference - centre[d]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ToLogits(ReadOnlySpan<double> rows, int columns, int stride, Span<double> logits)
    {
        logits.Slice(problem.Ratios * Slots, Slots).Clear();
        for (int t = 0; t < SlotOf.Length; t++)
        {
            ReadOnlySpan<double> row = rows.Slice(t * stride, columns);
            for (int d = 0, at = SlotOf[t]; d < row.Length; d++, at += Slots)
            {
                logits[at] = row[d];
            }
        }
    }

    private Matrix OffsetsOfUnasked()
    {
        Matrix offsets = NewLogits();
        foreach ((int sample, CountRow row) in problem.Observed.Index())
        {
            foreach (int category in row.Unasked)
            {
                offsets[category, SlotOf[sample]] = Unasked.Offset;
            }
        }

        return offsets;
    }

    /// <summary>An unasked category starts at its share of all the samples that did ask about it.</summary>
    private void GuessUnasked(Matrix logits)
    {
        for (int d = 0; d < logits.Rows; d++)
        {
            ILookup<bool, int> byAsking = SlotOf.ToLookup(slot => Offsets![d, slot] == 0);
            double share = Elementwise.Sum(Counts.Row(d)) / (1 + byAsking[true].Sum(slot => Totals[0, slot]));
            foreach (int slot in byAsking[false])
            {
                logits[d, slot] = Math.Log(HalfCount + (share * Totals[0, slot]));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        for (int t = 0; t < problem.Samples; t++)
        {
            ImmutableArray<long> counts = problem.Observed[t].Counts;
            Totals[0, SlotOf[t]] = problem.Observed[t].Total;
            for (int d = 0; d < counts.Length; d++)
            {
                Counts[d, SlotOf[t]] = counts[d];
                if (d < problem.Ratios)
                {
                    Centre[t, d] = Math.Log((counts[d] + HalfCount) / (counts[problem.Ratios] + HalfCount));
                }
            }
        }
    }
}
