using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Turns rows into columns, four by four where the processor can.</summary>
internal static unsafe class Transposing
{
    /// <summary>
    /// The runs of floats that are gathered, one for each draw, are far apart in memory, so many are asked for at once.
    /// </summary>
    public const int Batch = 32;

    // What Permute2x128 takes from its two sources.
    private const byte LowerHalves = 0x20;
    private const byte UpperHalves = 0x31;

    /// <summary>Asks for a run that is to be gathered next. Runs are too short for the processor to foresee.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Prefetch(float* run, int length)
    {
        const int FloatsInLine = 16;
        for (int i = 0; Sse.IsSupported && i < length + FloatsInLine; i += FloatsInLine)
        {
            Sse.Prefetch1(run + i);
        }
    }

    /// <summary>Asks for the start of some doubles.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Prefetch(ReadOnlySpan<double> run, int length)
    {
        fixed (double* start = run)
        {
            Prefetch((float*)start, 2 * Math.Min(length, run.Length));
        }
    }

    /// <summary>target[i, j] = weight × sources[j][i], or added to it.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Gather(float** sources, double weight, bool add, MatrixSpan target)
    {
        int rows = target.Rows;
        int columns = target.Columns;
        int wholeRows = Avx.IsSupported ? rows & -4 : 0;
        int wholeColumns = columns & -4;
        nint stride = target.Stride;
        fixed (double* start = target.Data)
        {
            for (int i = 0; i < wholeRows; i += 4)
            {
                for (int j = 0; j < wholeColumns; j += 4)
                {
                    Vector128<float> a = Sse.LoadVector128(sources[j] + i);
                    Vector128<float> b = Sse.LoadVector128(sources[j + 1] + i);
                    Vector128<float> c = Sse.LoadVector128(sources[j + 2] + i);
                    Vector128<float> d = Sse.LoadVector128(sources[j + 3] + i);
                    Vector128<float> lowAb = Sse.UnpackLow(a, b);
                    Vector128<float> lowCd = Sse.UnpackLow(c, d);
                    Vector128<float> highAb = Sse.UnpackHigh(a, b);
                    Vector128<float> highCd = Sse.UnpackHigh(c, d);
                    double* corner = start + (i * stride) + j;
                    Put(corner, Sse.MoveLowToHigh(lowAb, lowCd), weight, add);
                    Put(corner + stride, Sse.MoveHighToLow(lowCd, lowAb), weight, add);
                    Put(corner + (2 * stride), Sse.MoveLowToHigh(highAb, highCd), weight, add);
                    Put(corner + (3 * stride), Sse.MoveHighToLow(highCd, highAb), weight, add);
                }
            }

            // What the blocks of four left out: the ends of their rows, and the rows below them.
            for (int i = wholeColumns == columns ? wholeRows : 0; i < rows; i++)
            {
                double* row = start + (i * stride);
                for (int j = i < wholeRows ? wholeColumns : 0; j < columns; j++)
                {
                    row[j] = (weight * sources[j][i]) + (add ? row[j] : 0);
                }
            }
        }
    }

    /// <summary>target[j, i] = source[i, j].</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(int rows, int columns, double* source, nint sourceStride, double* target, nint targetStride)
    {
        int wholeRows = Avx.IsSupported ? rows & -4 : 0;
        int wholeColumns = columns & -4;
        for (int i = 0; i < wholeRows; i += 4)
        {
            double* from = source + (i * sourceStride);
            double* to = target + i;
            for (int j = 0; j < wholeColumns; j += 4, from += 4, to += 4 * targetStride)
            {
                CopyBlock(from, sourceStride, to, targetStride);
            }
        }

        for (int i = 0; i < rows; i++)
        {
            for (int j = i < wholeRows ? wholeColumns : 0; j < columns; j++)
            {
                target[(j * targetStride) + i] = source[(i * sourceStride) + j];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void CopyBlock(double* from, nint sourceStride, double* to, nint targetStride)
    {
        Vector256<double> a = Avx.LoadVector256(from);
        Vector256<double> b = Avx.LoadVector256(from + sourceStride);
        Vector256<double> c = Avx.LoadVector256(from + (2 * sourceStride));
        Vector256<double> d = Avx.LoadVector256(from + (3 * sourceStride));
        Vector256<double> evenAb = Avx.UnpackLow(a, b);
        Vector256<double> evenCd = Avx.UnpackLow(c, d);
        Vector256<double> oddAb = Avx.UnpackHigh(a, b);
        Vector256<double> oddCd = Avx.UnpackHigh(c, d);
        Avx.Store(to, Avx.Permute2x128(evenAb, evenCd, LowerHalves));
        Avx.Store(to + targetStride, Avx.Permute2x128(oddAb, oddCd, LowerHalves));
        Avx.Store(to + (2 * targetStride), Avx.Permute2x128(evenAb, evenCd, UpperHalves));
        Avx.Store(to + (3 * targetStride), Avx.Permute2x128(oddAb, oddCd, UpperHalves));
    }

    [MethodImpl(Jit.Inline)]
    private static void Put(double* target, Vector128<float> values, double weight, bool add)
    {
        Vector256<double> weighted = Avx.ConvertToVector256Double(values) * weight;
        Vector256<double> before = add ? Vector256.Load(target) : default;
        (weighted + before).Store(target);
    }
}
