using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Fenrir.IO;

/// <summary>
/// Writes rows of labels and numbers as UTF-8. Results run to millions of numbers, and general formatting would take
/// longer than the fit, so numbers are cut to seven digits here and labels are escaped once.
/// </summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    /// <summary>Room for any number that <see cref="Format"/> writes.</summary>
    private const int LongestNumber = 32;

    private const int BufferLength = 1 << 16;

    /// <summary>Sizes from this up to the next constant are written with no exponent, by the quick path.</summary>
    private const double LeastPlain = 1e-6;

    private const double PastPlain = 1e6;

    /// <summary>Whole numbers below this are written in full. It is past the largest count, 2⁵³.</summary>
    private const double PastWhole = 1e16;

    private const int SignificantDigits = 7;
    private const ulong PastSevenDigits = 10_000_000;

    /// <summary>The letter 0 in every byte.</summary>
    private const ulong Zeros = 0x30303030_30303030;

    private readonly byte[] buffer = new byte[BufferLength];
    private int used;

    private static ReadOnlySpan<double> Tens => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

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

    /// <summary>A sample's counts in full, with an empty field for each that was not asked about.</summary>
    public void Counts(CountRow row)
    {
        for (int d = 0; d < row.Counts.Length; d++)
        {
            if (used + LongestNumber >= buffer.Length)
            {
                Flush();
            }

            Utf8Formatter.TryFormat(row.Counts[d], buffer.AsSpan(used), out int length);
            used += row.Unasked.IsEmpty || !row.Unasked.Contains(d) ? length : 0;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    internal static int Format(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (!(size is >= LeastPlain and < PastPlain))
        {
            return FormatInGeneral(value, text);
        }

        int decimals = DecimalsFor(size);
        ulong scaled = (ulong)double.ConvertToIntegerNative<long>((size * Tens[decimals]) + 0.5);
        if (scaled == PastSevenDigits)
        {
            (scaled, decimals) = (PastSevenDigits / 10, decimals - 1);
        }

        // The sign is always written and only sometimes kept, since a branch on it could not be predicted.
        text[0] = (byte)'-';
        int sign = (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);
        ulong digits = SevenDigits(scaled);
        int significant = sizeof(ulong) - (BitOperations.LeadingZeroCount(digits) >> 3);
        digits |= Zeros;
        int whole = SignificantDigits - decimals;
        if (whole <= 0)
        {
            "0.000000"u8.CopyTo(text[sign..]);
            BinaryPrimitives.WriteUInt64LittleEndian(text[(sign + 2 - whole)..], digits);
            return sign + 2 - whole + significant;
        }

        BinaryPrimitives.WriteUInt64LittleEndian(text[sign..], digits);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(sign + whole)..], (digits >> (8 * whole) << 8) | '.');
        return sign + (significant > whole ? significant + 1 : whole);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FormatInGeneral(double value, Span<byte> text)
    {
        string format = Math.Abs(value) < PastWhole && double.IsInteger(value) ? "F0" : "G7";
        value.TryFormat(text, out int written, format, CultureInfo.InvariantCulture);
        return written;
    }

    /// <summary>
    /// A byte for each digit, the first lowest. Each step splits all of its parts at once, and divides by multiplying.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SevenDigits(ulong number)
    {
        ulong fours = (number / 10_000) | ((number % 10_000) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000007F_0000007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return (tens | ((twos - (10 * tens)) << 8)) >> 8;
    }

    /// <summary>The decimal places that give a number seven significant digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecimalsFor(double size)
    {
        const int FractionBits = 52;
        const int ExponentBias = 1023;
        int binaryExponent = (int)(BitConverter.DoubleToInt64Bits(size) >> FractionBits) - ExponentBias;

        // 1233 / 2¹² is log₁₀ 2, so this is the decimal exponent or one less.
        int decimalExponent = (binaryExponent * 1233) >> 12;
        int decimals = Math.Min(Tens.Length - 1, SignificantDigits - 1 - decimalExponent);
        bool oneTooMany = size * Tens[decimals] >= Tens[SignificantDigits];
        return decimals - (oneTooMany ? 1 : 0);
    }
}
