namespace Fenrir;

/// <summary>Solves for one vector with an upper triangle U, or with the sum of two.</summary>
internal static class Triangle
{
    /// <summary>x ← (U + addend)⁻¹ x.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Solve(Matrix upper, Matrix? addend, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            Span<double> solved = x[(i + 1)..];
            double known = Elementwise.Dot(upper.Row(i)[(i + 1)..], solved);
            known += addend is null ? 0 : Elementwise.Dot(addend.Row(i)[(i + 1)..], solved);
            x[i] = (x[i] - known) / (upper[i, i] + (addend?[i, i] ?? 0));
        }
    }

    /// <summary>x ← (U + addend)'⁻¹ x.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SolveTransposed(Matrix upper, Matrix? addend, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] /= upper[i, i] + (addend?[i, i] ?? 0);
            Elementwise.AddScaled(x[(i + 1)..], -x[i], upper.Row(i)[(i + 1)..]);
            if (addend is not null)
            {
                Elementwise.AddScaled(x[(i + 1)..], -x[i], addend.Row(i)[(i + 1)..]);
            }
        }
    }
}
