using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>Reads the numbers of a grid. One such as 1,234 is settled by the rest of the file, or refused.</summary>
internal sealed class Numbers(Grid grid, Reading reading)
{
    public const double Missing = -1;

    private readonly bool areShares = reading.Options.Total is not null;
    private double?[]? known;
    private bool? showsPoint;
    private bool? showsComma;
    private bool isNoted;

    /// <summary>Whether a share that was read had a percent sign.</summary>
    public bool SawPercentSign { get; private set; }

    public static bool IsCount(double value) => double.IsInteger(value) && value is >= 0 and <= CountRow.LargestTotal;

    public static Remedy WhyNotCount(double value) =>
        value > CountRow.LargestTotal
            ? (Remedy)$"It is past 2^53, which cannot be held exactly."
            : $"Give whole numbers from 0 up, since the model takes its uncertainty from how many were counted; "
                + $"for proportions, name each sample's size with {Setting.Total}.";

    /// <summary>A count or, in a table with totals, a share. It may be <see cref="Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(Column column, int row) =>
        column.Code(row) is var code && code >= 0
            ? code
            : (known ??= new double?[grid.Store.Values.Count])[~code] ??= Spelled(column, row);

    /// <summary>The number, or NaN. Unlike a count, a measurement may well have three decimals.</summary>
    public double Number(Column column, int row, bool isCount = false) =>
        column.Numeral(row) switch
        {
            { IsNumber: false } => double.NaN,
            var only when only.AsFraction == only.AsCount => only.AsCount,
            var (point, comma, _) => IsPoint(column, row, isCount) ? point : comma,
        };

    private double Spelled(Column column, int row)
    {
        (Numeral numeral, string text) = (column.Numeral(row), column.Text(row));
        SawPercentSign |= numeral.IsPercent;

        // No share is in the thousands, so its mark is a decimal one.
        double value = areShares ? numeral.AsFraction : Number(column, row, isCount: true);

        // 2⁵³ + 1 rounds to 2⁵³, so the boundary itself must be spelled out.
        value = value == CountRow.LargestTotal && !text.EndsWith('2') ? double.MaxValue : value;
        return IsCount(areShares ? Math.Floor(value) : value) ? value
            : MeansNoAmount(text) || (text is "X" or "x" && reading.Options.MissingAsUnasked) ? Missing
            : throw BadRows.Refusal(
                column.Place(row),
                $"{Quote(text)} is not a {(areShares ? "proportion" : "count")}.",
                $"{Why(text, value)} If its column holds no counts, name it with {Setting.Ignore}."
            );
    }

    private Remedy Why(string text, double value) =>
        text switch
        {
            "X" or "x" =>
                $"In eBird it means present but not counted, which {Setting.MissingAsUnasked} reads as unobserved.",
            _ when IsBound(text) =>
                $"It was suppressed, and is not a number: put a count, or NA with {Setting.MissingAsUnasked}.",
            _ when areShares => $"Give a proportion or a percentage.",
            [not '0', ..] and [.., '.' or ',', _, _, _] =>
                $"{WhyNotCount(value)} If the mark separates thousands, give {Setting.DecimalMark}.",
            _ when text.EndsWith('%') || !double.IsNaN(value) => WhyNotCount(value),
            _ => $"It is not a number: correct it.",
        };

    /// <summary>Settles a cell that either decimal mark could explain. docs/table-formats.md has the rule.</summary>
    private bool IsPoint(Column column, int row, bool isCount)
    {
        bool hasPoint = column.Text(row).Contains('.');
        char? separator = grid.Source.Separator;
        if (reading.Options.DecimalMark is not null || (hasPoint && separator is null or ','))
        {
            return reading.Options.DecimalMark != "comma";
        }

        // Semicolons go with either mark. Other files have a decimal point unless they show otherwise.
        bool sawPoint = showsPoint ??= SomeNumber(number => double.IsNaN(number.ByComma));
        bool sawComma = showsComma ??= SomeNumber(number => double.IsNaN(number.ByPoint));
        bool point = !sawComma && (sawPoint || (separator != ';' && (hasPoint || isCount || !reading.IsWhole)));
        bool comma = sawComma && !sawPoint && (!hasPoint || separator == ';');
        (string cell, Numeral number) = (Quote(column.Text(row)), column.Numeral(row));
        if (!point && !comma)
        {
            string text = $"{cell} could be {Show(number.ByPoint, "R")} or {Show(number.ByComma, "R")}.";
            throw Ambiguous.At(column.Place(row), text, $"Give {Setting.DecimalMark} point or comma.");
        }

        if (point != hasPoint && !isNoted)
        {
            isNoted = true;
            string text = $"Read {cell} as {Show(point ? number.ByPoint : number.ByComma, "R")}, and others like it.";
            reading.Say(ReadAs, column.Place(row), text, $"If that is wrong, give {Setting.DecimalMark}.");
        }

        return point;
    }

    private bool SomeNumber(Predicate<Numeral> test) =>
        grid.Store.Values.Exists(held => held.Numeral.IsNumber && test(held.Numeral));
}
