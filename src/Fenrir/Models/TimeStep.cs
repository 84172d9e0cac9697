using System.Globalization;

namespace Fenrir;

internal enum StepUnit
{
    Number,
    Seconds,
    Months,
}

/// <summary>
/// A length of time, such as one step of a model: a number, a duration, or whole months. Variances are per step.
/// </summary>
public sealed class TimeStep
{
    /// <summary>A twelfth of a year of 365¼ days.</summary>
    private const double SecondsInMonth = 2_629_800;

    /// <summary>A thousand years.</summary>
    internal const int MostMonths = 12_000;

    /// <summary>The longest first, and last the plain number, whose empty suffix ends any text.</summary>
    private static readonly Spelling[] Spellings =
    [
        new("y", StepUnit.Months, 12),
        new("mo", StepUnit.Months, 1),
        new("w", StepUnit.Seconds, 604800),
        new("d", StepUnit.Seconds, 86400),
        new("h", StepUnit.Seconds, 3600),
        new("min", StepUnit.Seconds, 60),
        new("s", StepUnit.Seconds, 1),
        new("", StepUnit.Number, 1),
    ];

    internal TimeStep(double size, StepUnit unit)
    {
        Size = Require.Positive(size, "The step");
        Unit = unit;
        bool valid = unit != StepUnit.Months || (double.IsInteger(size) && size <= MostMonths);
        Require.That(valid, size, "The step in months", "a whole number, at most 12,000");
    }

    internal double Size { get; }

    internal StepUnit Unit { get; }

    /// <summary>Whether it is a duration, for dates, and not a plain number.</summary>
    public bool IsCalendar => Unit != StepUnit.Number;

    /// <summary>Whether it is one day, one week and so on, or the number 1.</summary>
    internal bool IsOneUnit => Array.Exists(Spellings, spelling => spelling.Unit == Unit && spelling.Size == Size);

    private double Length => Unit == StepUnit.Months ? Size * SecondsInMonth : Size;

    /// <summary>Reads a number, or a number followed by s, min, h, d, w, mo or y.</summary>
    public static TimeStep Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        foreach (
            Spelling spelling in Spellings.Where(spelling => text.EndsWith(spelling.Suffix, StringComparison.Ordinal))
        )
        {
            string number = text[..^spelling.Suffix.Length];
            if (double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double count))
            {
                return new(count * spelling.Size, spelling.Unit);
            }
        }

        throw new InputException(
            $"The step '{text}' is not understood. Write a number, or one with a unit: 30s, 15min, 1h, 1d, 2w, 1mo, 1y."
        );
    }

    /// <summary>A step for times that are plain numbers.</summary>
    public static implicit operator TimeStep(double size) => new(size, StepUnit.Number);

    /// <summary>A step for calendar times.</summary>
    public static implicit operator TimeStep(TimeSpan duration) => new(duration.TotalSeconds, StepUnit.Seconds);

    /// <summary>Converts text, as <see cref="Parse"/> does.</summary>
    public static implicit operator TimeStep(string text) => Parse(text);

    /// <summary>The step as <see cref="Parse"/> reads it.</summary>
    public override string ToString()
    {
        Spelling longest = Spellings.First(spelling =>
            spelling.Unit == Unit && (spelling.Size == 1 || Size % spelling.Size == 0)
        );
        return Wording.Show(Size / longest.Size, "R") + longest.Suffix;
    }

    /// <summary>This length as a number of other steps. Against days, a month has its mean length.</summary>
    internal double InSteps(TimeStep step) => Length / step.Length;

    /// <summary>The number of these steps in a difference of two times' values.</summary>
    internal double StepsIn(double elapsed) => elapsed / Length;

    private sealed record Spelling(string Suffix, StepUnit Unit, double Size);
}
