using System.Globalization;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>The number that a cell is with each decimal mark, or NaN where it is none.</summary>
internal readonly partial record struct Numeral(double ByPoint, double ByComma, bool IsPercent = false)
{
    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Whether it is a number, with or without a percent sign.</summary>
    public bool IsAmount => !double.IsNaN(ByPoint) || !double.IsNaN(ByComma);

    public bool IsNumber => IsAmount && !IsPercent;

    /// <summary>The larger reading, since a count has no decimals. It is 0 if there is none.</summary>
    public double AsCount => IsAmount ? double.MaxNumber(ByPoint, ByComma) : 0;

    /// <summary>The smaller reading, in which any mark is a decimal one.</summary>
    public double AsFraction => double.MinNumber(ByPoint, ByComma);

    public static Numeral Of(Cell cell) => cell.IsNumber ? new(cell.Number, cell.Number) : Of(cell.Words ?? "");

    public static Numeral Of(string text)
    {
        if (text.AsSpan().Trim() is [] or [>= 'A' and <= 'z', ..])
        {
            return new(double.NaN, double.NaN);
        }

        string number = text.TrimEnd('%').Trim().Replace('−', '-');
        string mark = Grouped().Match(number).Groups["mark"].Value;
        return new(Read(NumberFormatInfo.InvariantInfo), Read(Comma), text.EndsWith('%'));

        double Read(NumberFormatInfo format)
        {
            string plain = mark == "" || mark == format.NumberDecimalSeparator ? number : number.Replace(mark, "");
            bool isNumber = double.TryParse(plain, NumberStyles.Float, format, out double value);
            return isNumber && double.IsFinite(value) ? value : double.NaN;
        }
    }

    /// <summary>Thousands in groups of three. The framework would take 1,2 for 12.</summary>
    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<mark>[,. '’\u00A0\u202F\u2009])[0-9]{3}(?:\k<mark>[0-9]{3})*"
            + @"(?:(?!\k<mark>)[.,][0-9]*)?$"
    )]
    private static partial Regex Grouped();
}
