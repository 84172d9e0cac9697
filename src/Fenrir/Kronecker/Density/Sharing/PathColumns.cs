namespace Fenrir;

/// <summary>
/// The columns of X that belong to shared paths. A sample has one entry in each layer of them, so products with them
/// cost far less than dense ones. One thread's workspace.
/// </summary>
internal sealed class PathColumns
{
    private readonly StripedLayer[] layers;
    private readonly AlignedBuffer row;
    private readonly AlignedBuffer weighted;

    public PathColumns(SharedColumns columns, StripedData data)
    {
        Count = columns.PathColumnCount;
        layers = [.. columns.Layers.Select(layer => Stripe(layer, data))];
        row = new AlignedBuffer(data.Slots);
        weighted = new AlignedBuffer(data.Slots);
    }

    public int Count { get; }

    /// <summary>Scratch for one striped row.</summary>
    public Span<double> Row => row.Span;

    /// <summary>sums = X' striped. The row must be 0 in unused slots.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(ReadOnlySpan<double> striped, Span<double> sums)
    {
        sums.Clear();
        foreach (StripedLayer layer in layers)
        {
            ReadOnlySpan<double> terms = striped;
            if (layer.Weights is not null)
            {
                Elementwise.Multiply(1, layer.Weights, striped, weighted.Span);
                terms = weighted.Span;
            }

            ReadOnlySpan<int> columns = layer.Columns.AsSpan(0, terms.Length);
            for (int slot = 0; slot < terms.Length; slot++)
            {
                sums[columns[slot]] += terms[slot];
            }
        }
    }

    /// <summary>striped = X coefficients. Unused slots get any finite value.</summary>
    [MethodImpl(Jit.Hot)]
    public void Spread(ReadOnlySpan<double> coefficients, Span<double> striped)
    {
        for (int i = 0; i < layers.Length; i++)
        {
            Span<double> terms = i == 0 ? striped : weighted.Span;
            ReadOnlySpan<int> columns = layers[i].Columns.AsSpan(0, terms.Length);
            for (int slot = 0; slot < terms.Length; slot++)
            {
                terms[slot] = coefficients[columns[slot]];
            }

            if (layers[i].Weights is { } weights)
            {
                Elementwise.Multiply(1, weights, terms, terms);
            }

            if (i > 0)
            {
                Elementwise.AddScaled(striped, 1, terms);
            }
        }
    }

    private static StripedLayer Stripe(PathLayer layer, StripedData data)
    {
        int[] columns = new int[data.Slots];
        double[] weights = new double[data.Slots];
        foreach ((int sample, int slot) in data.SlotOf.Index())
        {
            columns[slot] = layer.Columns[sample];
            weights[slot] = layer.Weights[sample];
        }

        return new StripedLayer(columns, layer.Weights.AsSpan().ContainsAnyExcept(1) ? weights : null);
    }

    /// <summary>A column for each slot, and its weight unless all are 1.</summary>
    private sealed record StripedLayer(int[] Columns, double[]? Weights);
}
