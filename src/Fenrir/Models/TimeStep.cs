using System.Globalization;

namespace Fenrir;

internal enum StepUnit
{
    Number,
    Seconds,
    Months,
}

/// <summary>The length of one step of a model: a number, a duration, or whole months. Variances and periods are per step.</summary>
public sealed class TimeStep
{
    private static readonly (string Suffix, StepUnit Unit, double Size)[] Units =
    [
        ("y", StepUnit.Months, 12),
        ("mo", StepUnit.Months, 1),
        ("w", StepUnit.Seconds, 604800),
        ("d", StepUnit.Seconds, 86400),
        ("h", StepUnit.Seconds, 3600),
        ("min", StepUnit.Seconds, 60),
        ("s", StepUnit.Seconds, 1),
    ];

    internal TimeStep(double size, StepUnit unit)
    {
        Size = Require.Positive(size, "The step");
        Unit = unit;
        Require.That(
            unit != StepUnit.Months || (double.IsInteger(size) && size <= 12_000),
            size,
            "The step in months",
            "a whole number, at most 12,000"
        );
    }

    internal double Size { get; }

    internal StepUnit Unit { get; }

    /// <summary>Reads a number, or a number followed by s, min, h, d, w, mo or y.</summary>
    public static TimeStep Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        foreach ((string suffix, StepUnit unit, double size) in Units.Append(("", StepUnit.Number, 1)))
        {
            if (
                text.EndsWith(suffix, StringComparison.Ordinal)
                && double.TryParse(
                    text[..^suffix.Length],
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double count
                )
            )
            {
                return new(count * size, unit);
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
        (string? suffix, _, double size) = Array.Find(Units, unit =>
            unit.Unit == Unit && (unit.Size == 1 || Size % unit.Size == 0)
        );
        return suffix is null ? Wording.Show(Size, "R") : Wording.Show(Size / size, "R") + suffix;
    }
}
