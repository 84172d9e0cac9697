using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>A value of the type that its file gave it: a number, a time or text. The default is empty.</summary>
internal readonly record struct Cell
{
    /// <summary>Any number of this many digits is below 2⁵³.</summary>
    private const int MostSafeDigits = 15;

    private static readonly object NumberMark = new();

    private readonly object? content;

    public Cell(double number) => (content, Number) = double.IsNaN(number) ? (null, 0) : (NumberMark, number);

    public Cell(Moment time) => content = time;

    private Cell(object content) => this.content = content;

    /// <summary>An empty cell that its file declares to have no value, so that it is no oversight.</summary>
    public static Cell Withheld { get; } = new(string.Empty);

    public double Number { get; }

    public bool IsNumber => ReferenceEquals(content, NumberMark);

    public bool IsEmpty => content is null or string { Length: 0 };

    public Moment? Time => content as Moment;

    /// <summary>The text, if the cell is neither a number nor a time.</summary>
    public string? Words => content as string;

    /// <summary>The cell as a name.</summary>
    public string Text => IsNumber ? Show(Number, "R") : content?.ToString() ?? "";

    /// <summary>Text, with its accents composed. Plain digits are a number, whose name is those digits again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell Of(ReadOnlySpan<char> text, string? same = null) =>
        text.IsEmpty ? default
        : text is not ['0', _, ..] && IsDigits(text, out long whole) ? new Cell(whole)
        : new Cell(Accents.Compose(same ?? text.ToString()));

    /// <summary>The same, without a copy of the text.</summary>
    public static Cell Of(string? text) => Of(text, text);

    /// <summary>Most cells are a few digits, for which general parsing would take longer than all else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            value = (10 * value) + (digit - '0');
        }

        return text.Length <= MostSafeDigits;
    }
}
