using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>
/// One draw of the factor model, and how it is kept. Its states are drawn again from this. Each matrix has a column for
/// each category, in the table's order.
/// </summary>
internal sealed class FactorDraw
{
    public const string Layout =
        "float32 logVariances[parameters + 1][categories], coefficients[fixed starts + factors][categories], "
        + "sharedSignals[moving shared components][samples][categories], offsets, gamma, kappa and each factor "
        + "[samples], factorParameters[parameters], shiftScales[own shifts][series]; "
        + "then float16 z[samples][categories], padded to 4 bytes, where "
        + "the log rate is ln(count + 0.5) + z / sqrt(count + 0.5)";

    /// <summary>What is added to a count to give the rate from which its cell is measured.</summary>
    public const double PseudoCount = 0.5;

    private const int RowsBeforeFactors = 3;

    private readonly FactorPlan plan;
    private readonly Matrix bySample;
    private readonly float[] row;

    public FactorDraw(FactorPlan plan)
    {
        this.plan = plan;
        int width = PackSteps.Padded(plan.Categories);
        LogVariances = new(plan.Volatility + 1, width);
        Coefficients = new(plan.FirstFactor + plan.Factors, width);
        SharedSignals = new(plan.Layers.Shared.Length * plan.Samples, width);
        Deviations = new(plan.Samples, width);
        bySample = new(RowsBeforeFactors + plan.Factors, plan.Samples);
        Hyperparameters = new(plan);
        Shifts = new double[plan.ShiftScales];
        row = new float[plan.Categories];
    }

    /// <summary>A row for each group, and then the volatilities.</summary>
    public Matrix LogVariances { get; }

    /// <summary>The fixed layers' starts, and then the loadings.</summary>
    public Matrix Coefficients { get; }

    /// <summary>A row for each shared layer and sample.</summary>
    public Matrix SharedSignals { get; }

    /// <summary>Each cell's log rate less ln(count + ½), times √(count + ½). So all are of one size.</summary>
    public Matrix Deviations { get; }

    public Span<double> Offsets => bySample.Row(0);

    public Span<double> Gammas => bySample.Row(1);

    public Span<double> Kappas => bySample.Row(2);

    /// <summary>Only those of the factors are kept here. The others are the fit's parameters.</summary>
    public Hyperparameters Hyperparameters { get; }

    /// <summary>The scale of each own level shift in each series.</summary>
    public double[] Shifts { get; }

    public static long WidthFor(FactorPlan plan) =>
        HalvesStart(plan) + ((((long)plan.Samples * plan.Categories) + 1) / 2);

    /// <summary>Where a kept draw has each sample's γ, and then each one's κ.</summary>
    public static int TailsStart(FactorPlan plan) => (int)ByCategoryLength(plan) + plan.Samples;

    /// <summary>One row of <see cref="Deviations"/> in a kept draw.</summary>
    public static ReadOnlySpan<Half> DeviationsIn(FactorPlan plan, ReadOnlySpan<float> kept, int sample) =>
        MemoryMarshal
            .Cast<float, Half>(kept[(int)HalvesStart(plan)..])
            .Slice(sample * plan.Categories, plan.Categories);

    public Span<double> FactorPath(int factor) => bySample.Row(RowsBeforeFactors + factor);

    public void Write(Span<float> kept)
    {
        Put(ByCategory(LogVariances), ref kept);
        Put(ByCategory(Coefficients), ref kept);
        Put(ByCategory(SharedSignals), ref kept);
        Put(bySample.Span, ref kept);
        Put(new MatrixSpan(Hyperparameters.OfFactors, 1, plan.Volatility), ref kept);
        Put(new MatrixSpan(Shifts, Shifts.Length, 1), ref kept);
        kept[^1] = 0;
        Span<Half> halves = MemoryMarshal.Cast<float, Half>(kept);
        for (int sample = 0; sample < plan.Samples; sample++)
        {
            Narrowing.Pack(Deviations.Span.Block(sample, 0, 1, row.Length), row);
            TensorPrimitives.ConvertToHalf(row, halves[(sample * row.Length)..]);
        }
    }

    /// <summary>Reads all but the deviations and the shared signals, which cost the most.</summary>
    public void ReadParameters(ReadOnlySpan<float> kept)
    {
        Take(ByCategory(LogVariances), ref kept);
        Take(ByCategory(Coefficients), ref kept);
        kept = kept[(SharedSignals.Rows * plan.Categories)..];
        Take(bySample.Span, ref kept);
        Take(new MatrixSpan(Hyperparameters.OfFactors, 1, plan.Volatility), ref kept);
        Take(new MatrixSpan(Shifts, Shifts.Length, 1), ref kept);
    }

    public void Read(ReadOnlySpan<float> kept)
    {
        ReadParameters(kept);
        ReadOnlySpan<float> signals = kept[((LogVariances.Rows + Coefficients.Rows) * plan.Categories)..];
        Take(ByCategory(SharedSignals), ref signals);
        for (int sample = 0; sample < plan.Samples; sample++)
        {
            TensorPrimitives.ConvertToSingle(DeviationsIn(plan, kept, sample), row);
            TensorPrimitives.ConvertChecked<float, double>(row, Deviations.Row(sample));
        }
    }

    private static long ByCategoryLength(FactorPlan plan) =>
        (plan.Volatility + 1 + plan.FirstFactor + plan.Factors + ((long)plan.Layers.Shared.Length * plan.Samples))
        * plan.Categories;

    private static long HalvesStart(FactorPlan plan) =>
        ByCategoryLength(plan)
        + ((long)(RowsBeforeFactors + plan.Factors) * plan.Samples)
        + plan.Volatility
        + plan.ShiftScales;

    private static void Put(MatrixSpan values, ref Span<float> kept)
    {
        Narrowing.Pack(values, kept[..(values.Rows * values.Columns)]);
        kept = kept[(values.Rows * values.Columns)..];
    }

    private static void Take(MatrixSpan values, ref ReadOnlySpan<float> kept)
    {
        for (int i = 0; i < values.Rows; i++, kept = kept[values.Columns..])
        {
            TensorPrimitives.ConvertChecked(kept[..values.Columns], values.Row(i));
        }
    }

    private MatrixSpan ByCategory(Matrix padded) => padded.Span.Block(0, 0, padded.Rows, plan.Categories);
}
