using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reads one number, with either decimal mark and with or without thousands separators.</summary>
internal static class NumberText
{
    private const int Longest = 128;

    /// <summary>The usual count: nothing but digits, too few to pass 2⁵³.</summary>
    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        if (text.Length is 0 or > 15)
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

    public static bool TryRead(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        text = text.Trim();
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[Longest];
        int i = 0;
        int length = 0;
        if (text[0] is '-' or '+' or '−')
        {
            plain[length++] = text[i++] == '+' ? '+' : '-';
        }

        int start = i;
        int group = 0;
        bool grouped = false;
        for (; i < text.Length && text[i] != decimalMark && text[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i];
                group++;
            }
            else if (
                IsThousandsSeparator(text[i]) && (grouped ? group == 3 : group is >= 1 and <= 3 && text[start] != '0')
            )
            {
                grouped = true;
                group = 0;
            }
            else
            {
                return false;
            }
        }

        if (grouped && (group != 3 || text[i..].ContainsAny('e', 'E')))
        {
            return false;
        }

        for (; i < text.Length; i++)
        {
            if (text[i] != decimalMark && !char.IsAsciiDigit(text[i]) && text[i] is not ('e' or 'E' or '+' or '-'))
            {
                return false;
            }

            plain[length++] = text[i] == decimalMark ? '.' : text[i];
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    private static bool IsThousandsSeparator(char letter) =>
        letter is ',' or '.' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';
}
