using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Fenrir.IO;

/// <summary>
/// Writes rows of labels and numbers as UTF-8. Results run to millions of numbers, and general formatting would take longer
/// than the fit, so numbers are cut to seven digits here and labels are escaped once.
/// </summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private const int LongestNumber = 32;

    private static readonly double[] Tens = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    /// <summary>Users' text as the bytes of some fields.</summary>
    public static byte[] Label(params IEnumerable<string> fields) =>
        Encoding.UTF8.GetBytes(string.Join(',', fields.Select(CsvText.Escape)));

    public static byte[] Label(Occasion occasion) =>
        Encoding.UTF8.GetBytes($"{CsvText.Escape(occasion.Series)},{occasion.Time}");

    public void Header(params IEnumerable<string> names)
    {
        Field(Label(names));
        EndRow();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Field(ReadOnlySpan<byte> label)
    {
        if (used + label.Length >= buffer.Length)
        {
            Flush();
            stream.Write(label);
        }
        else
        {
            label.CopyTo(buffer.AsSpan(used));
            used += label.Length;
        }

        buffer[used++] = (byte)',';
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (used + LongestNumber >= buffer.Length)
            {
                Flush();
            }

            used += Format(value, buffer.AsSpan(used, LongestNumber));
            buffer[used++] = (byte)',';
        }
    }

    public void EndRow() => buffer[used - 1] = (byte)'\n';

    public void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    public void Dispose() => Flush();

    /// <summary>Seven significant digits, with whole numbers exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static int Format(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (!(size is >= 1e-6 and < 1e6))
        {
            value.TryFormat(
                text,
                out int written,
                size < 1e16 && double.IsInteger(value) ? "F0" : "G7",
                CultureInfo.InvariantCulture
            );
            return written;
        }

        // The binary exponent gives the number of decimals to within one.
        int decimals = Math.Min(12, 6 - ((((int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023) * 1233) >> 12));
        decimals -= size * Tens[decimals] >= 1e7 ? 1 : 0;
        uint digits = (uint)(long)((size * Tens[decimals]) + 0.5);
        for (; decimals > 0 && digits % 10 == 0; decimals--)
        {
            digits /= 10;
        }

        int start = text.Length;
        for (int place = 0; digits > 0 || place <= decimals; place++)
        {
            if (place == decimals && place > 0)
            {
                text[--start] = (byte)'.';
            }

            text[--start] = (byte)('0' + (digits % 10));
            digits /= 10;
        }

        text[start - 1] = (byte)'-';
        start -= value < 0 ? 1 : 0;
        text[start..].CopyTo(text);
        return text.Length - start;
    }
}
