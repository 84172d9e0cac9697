using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>The step from states to counts, which every family shares.</summary>
internal static class SimulatedSample
{
    /// <summary>Draws counts about a signal: η = F'Θ + √γ noise.</summary>
    public static CountRow Draw(
        ref RandomSource random,
        CountRow like,
        ReadOnlySpan<double> f,
        MatrixSpan states,
        double gamma,
        ReadOnlySpan<double> noise
    )
    {
        double[] logits = new double[noise.Length + 1];
        Span<double> ratios = logits.AsSpan(0, noise.Length);
        Elementwise.Scale(Math.Sqrt(gamma), noise, ratios);
        for (int i = 0; i < f.Length; i++)
        {
            Elementwise.AddScaled(ratios, f[i], states.Row(i));
        }

        if (!double.IsFinite(Elementwise.Sum(logits)))
        {
            throw Breakdown.At($"the simulation of {like.Occasion}");
        }

        Unasked.Hide(like.Unasked.AsSpan(), ratios);
        Composition.Normalise(logits, logits);
        CountSampler.Multinomial(ref random, like.Total, logits);
        long[] counts = new long[logits.Length];
        TensorPrimitives.ConvertTruncating<double, long>(logits, counts);
        return new CountRow(like.Occasion, ImmutableCollectionsMarshal.AsImmutableArray(counts), like.Unasked);
    }
}
