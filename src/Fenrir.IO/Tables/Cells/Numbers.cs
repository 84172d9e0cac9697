using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>Reads the numbers of a grid. One such as 1,234 is settled by the rest of the file, or refused.</summary>
internal sealed class Numbers(Grid grid, Reading reading)
{
    public const double Missing = -1;

    private static readonly Phrase GiveMark = words => $"Give {words(Setting.DecimalMark)} point or comma.";

    private readonly bool areShares = reading.Options.Total is not null;
    private readonly double[] known = [.. grid.Numerals.Select(_ => double.NaN)];
    private (bool Point, bool Comma)? shown;
    private bool isNoted;

    /// <summary>Whether a share that was read had a percent sign.</summary>
    public bool SawPercentSign { get; private set; }

    public static bool IsCount(double value) => double.IsInteger(value) && value is >= 0 and <= CountRow.LargestTotal;

    public static Phrase WhyNotCount(double value) =>
        words =>
            value > CountRow.LargestTotal
                ? "It is past 2^53, which cannot be held exactly."
                : "Give whole numbers, since the model takes its uncertainty from how many were counted; "
                    + $"for shares, name each sample's size with {words(Setting.Total)}.";

    /// <summary>A count or, in a table with totals, a share. It may be <see cref="Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int row, int column) =>
        grid.Code(row, column) is var code && code >= 0 ? code
        : double.IsNaN(known[~code]) ? known[~code] = Spelled(row, column)
        : known[~code];

    /// <summary>The number, or NaN. Unlike a count, a measurement may well have three decimals.</summary>
    public double Number(int row, int column, bool isCount = false) =>
        grid.Numeral(row, column) switch
        {
            { IsNumber: false } => double.NaN,
            var (point, comma, _) when double.IsNaN(point) => comma,
            var (point, comma, _) when double.IsNaN(comma) || point == comma => point,
            var (point, comma, _) => IsPoint(row, column, isCount) ? point : comma,
        };

    private double Spelled(int row, int column)
    {
        Numeral numeral = grid.Numeral(row, column);
        SawPercentSign |= numeral.IsPercent;

        // No share is in the thousands, so its mark is a decimal one.
        double value = areShares
            ? double.MinNumber(numeral.ByPoint, numeral.ByComma)
            : Number(row, column, isCount: true);

        // 2⁵³ + 1 rounds to 2⁵³, so the boundary itself must be spelled out.
        value = value == CountRow.LargestTotal && !grid.Text(row, column).EndsWith('2') ? double.MaxValue : value;
        if (IsCount(areShares ? Math.Floor(value) : value))
        {
            return value;
        }

        string text = grid.Text(row, column);
        return CellText.IsMissingAmount(text) || (text is "X" or "x" && reading.Options.MissingAsUnasked)
            ? Missing
            : throw BadRows.Refusal(
                $"{CellText.Quote(text)} is not a {(areShares ? "share" : "count")}.",
                words =>
                    $"{Why(text, value)(words)} If its column holds no counts, name it with {words(Setting.Ignore)}.",
                grid.Place(row, column)
            );
    }

    private Phrase Why(string text, double value) =>
        text switch
        {
            "X" or "x" => words =>
                "In eBird it means present but not counted, "
                + $"which {words(Setting.MissingAsUnasked)} reads as unobserved.",
            _ when CellText.IsBound(text) => words =>
                "It was suppressed, and is not a number: put a count in its place, "
                + $"or NA with {words(Setting.MissingAsUnasked)}.",
            _ when areShares => _ => "Give a proportion or a percentage.",
            [not '0', ..] and [.., '.' or ',', _, _, _] => words =>
                $"{WhyNotCount(value)(words)} If the mark separates thousands, give {words(Setting.DecimalMark)}.",
            _ when text.EndsWith('%') || !double.IsNaN(value) => WhyNotCount(value),
            _ => _ => "It is not a number: correct it.",
        };

    /// <summary>
    /// Settles a cell that either decimal mark could explain. docs/tables.md has the rule as a table.
    /// </summary>
    private bool IsPoint(int row, int column, bool isCount)
    {
        string text = grid.Text(row, column);
        bool hasPoint = text.Contains('.', StringComparison.Ordinal);
        char? separator = grid.Source.Separator;
        if (reading.Options.DecimalMark is not null || (hasPoint && separator is null or ','))
        {
            return reading.Options.DecimalMark != "comma";
        }

        // Semicolons go with either mark. Other files have a decimal point unless they show otherwise.
        (bool sawPoint, bool sawComma) = shown ??= (
            grid.Numerals.Any(cell => cell.IsNumber && double.IsNaN(cell.ByComma)),
            grid.Numerals.Any(cell => cell.IsNumber && double.IsNaN(cell.ByPoint))
        );
        bool point =
            !sawComma && (sawPoint || (separator != ';' && (hasPoint || isCount || reading.Precedent is not null)));
        bool comma = sawComma && !sawPoint && (!hasPoint || separator == ';');
        (double byPoint, double byComma, _) = grid.Numeral(row, column);
        if (!point && !comma)
        {
            string either =
                $"{CellText.Quote(text)} could be {Wording.Show(byPoint, "R")} or {Wording.Show(byComma, "R")}.";
            throw TableCodes.Ambiguous.Refuse(either, GiveMark, grid.Place(row, column));
        }

        if (point != hasPoint && !isNoted)
        {
            isNoted = true;
            string read =
                $"Read {CellText.Quote(text)} as {Wording.Show(point ? byPoint : byComma, "R")}, and others like it.";
            reading.Say(
                TableCodes.ReadAs,
                read,
                words => $"If that is wrong, give {words(Setting.DecimalMark)}.",
                grid.Place(row, column)
            );
        }

        return point;
    }
}
