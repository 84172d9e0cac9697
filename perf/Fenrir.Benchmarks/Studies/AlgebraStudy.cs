using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>
/// The managed kernels against OpenBLAS and MKL at size P, with 600 samples or P if that is more. The three take turns,
/// and the least time of each counts. The factor and the solve include a copy of their input.
/// </summary>
internal sealed class AlgebraStudy
{
    private const int LeastRounds = 3;
    private static readonly TimeSpan TimeForEach = TimeSpan.FromSeconds(0.25);

    private readonly Matrix samples;
    private readonly Matrix result;
    private readonly Matrix square;
    private readonly Matrix factor;
    private readonly Matrix work;

    private AlgebraStudy(int size)
    {
        int columns = Math.Max(size, Inputs.Samples);
        samples = Inputs.Normals(size, columns);
        result = new(size, columns);
        work = new(size, size);
        square = new(size, size);
        square.SetIdentity(columns);
        Dense.AddRowGram(samples.Span, square.Span);
        square.Mirror();
        factor = square.Copy();
        Dense.TryCholesky(factor.Span);
    }

    /// <summary>The arguments are the sizes.</summary>
    public static void Run(string[] args)
    {
        NativeCalls[] libraries = [NativeCalls.OpenBlas, NativeCalls.Mkl];
        Console.WriteLine($"Vectors of {AlgebraBackend.VectorWidth} doubles: our speed ÷ OpenBLAS's (÷ MKL's)");
        Console.WriteLine("| P | product | rank update | Cholesky | solve |\n|---|---|---|---|---|");
        foreach (int size in args is [] ? [8, 32, 100, 300, 1000, 2000] : Array.ConvertAll(args, int.Parse))
        {
            IEnumerable<string> cells = new AlgebraStudy(size)
                .Routines()
                .Select(routine => LeastTimes([routine.Managed, .. libraries.Select(routine.On)]))
                .Select(times => $"{times[1] / times[0]:F2} ({times[2] / times[0]:F2})");
            Console.WriteLine($"| {size:N0} | {string.Join(" | ", cells)} |");
        }
    }

    private static double[] LeastTimes(Action[] rivals)
    {
        double[] least = Array.ConvertAll(rivals, _ => double.PositiveInfinity);
        var clock = Stopwatch.StartNew();
        for (int round = 0; round < LeastRounds || clock.Elapsed < TimeForEach; round++)
        {
            for (int i = 0; i < rivals.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                rivals[i]();
                least[i] = Math.Min(least[i], Stopwatch.GetTimestamp() - start);
            }
        }

        return least;
    }

    private static Matrix Restored(Matrix source, Matrix target)
    {
        source.Flat.CopyTo(target.Flat);
        return target;
    }

    private Routine[] Routines() =>
        [
            new(
                () => Dense.Multiply(square.Span, samples.Span, result.Span),
                library => library.Multiply(square, samples, result)
            ),
            new(() => Dense.AddRowGram(samples.Span, work.Span), library => library.AddGram(samples, false, work)),
            new(
                () => Dense.TryCholesky(Restored(square, work).Span),
                library => library.Cholesky(Restored(square, work))
            ),
            new(
                () => Dense.SolveUpper(factor.Span, Restored(samples, result).Span),
                library => library.Solve(factor, transposed: false, Restored(samples, result))
            ),
        ];

    private sealed record Routine(Action Managed, Action<NativeCalls> Native)
    {
        public Action On(NativeCalls library) => () => Native(library);
    }
}
