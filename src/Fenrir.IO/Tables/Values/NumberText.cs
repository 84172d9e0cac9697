using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reads one number, with either decimal mark and with or without thousands separators.</summary>
internal static class NumberText
{
    /// <summary>Longer text is not taken for a number, so that the buffer fits on the stack.</summary>
    private const int Longest = 128;

    /// <summary>Any number of this many digits is below 2⁵³.</summary>
    private const int MostSafeDigits = 15;

    private const int DigitsInGroup = 3;

    /// <summary>The usual count: nothing but digits, too few to pass 2⁵³.</summary>
    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        if (text.Length is 0 or > MostSafeDigits)
        {
            return false;
        }

        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            value = (10 * value) + (digit - '0');
        }

        return true;
    }

    public static bool IsNumber(ReadOnlySpan<char> text) =>
        TryDigits(text, out _) || TryRead(text, '.', out _) || TryRead(text, ',', out _);

    /// <summary>A number, or one with a percent sign.</summary>
    public static bool IsAmount(ReadOnlySpan<char> text) => IsNumber(text.TrimEnd('%'));

    /// <summary>Whether the text is such as &lt;5, which stands for a count too small to publish.</summary>
    public static bool IsBound(ReadOnlySpan<char> text) =>
        text is ['<' or '≤', ..] && IsAmount(text[1..].TrimStart('='));

    public static bool TryRead(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        text = text.Trim();
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        // The number is copied in the invariant spelling, a part at a time: the sign, the whole part, and the rest.
        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        if (text[0] is '-' or '+' or '−')
        {
            plain[length++] = text[0] == '+' ? '+' : '-';
            text = text[1..];
        }

        int end = text.IndexOfAny(decimalMark, 'e', 'E');
        ReadOnlySpan<char> whole = end < 0 ? text : text[..end];
        ReadOnlySpan<char> rest = text[whole.Length..];
        if (!TryCopyWhole(whole, plain, ref length, out bool grouped) || (grouped && rest.ContainsAny('e', 'E')))
        {
            return false;
        }

        foreach (char letter in rest)
        {
            if (letter != decimalMark && !char.IsAsciiDigit(letter) && letter is not ('e' or 'E' or '+' or '-'))
            {
                return false;
            }

            plain[length++] = letter == decimalMark ? '.' : letter;
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>Copies the digits of a whole number, in which any separators must mark off thousands.</summary>
    private static bool TryCopyWhole(ReadOnlySpan<char> whole, Span<char> plain, ref int length, out bool grouped)
    {
        grouped = false;
        int group = 0;
        foreach (char letter in whole)
        {
            if (char.IsAsciiDigit(letter))
            {
                plain[length++] = letter;
                group++;
                continue;
            }

            bool groupEnds = grouped ? group == DigitsInGroup : group is >= 1 and <= DigitsInGroup && whole[0] != '0';
            if (!groupEnds || !IsThousandsSeparator(letter))
            {
                return false;
            }

            grouped = true;
            group = 0;
        }

        return !grouped || group == DigitsInGroup;
    }

    private static bool IsThousandsSeparator(char letter) =>
        letter is ',' or '.' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';
}
