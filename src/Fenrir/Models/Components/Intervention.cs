namespace Fenrir;

internal enum InterventionKind
{
    LevelShift,
    LooseStep,
    DownWeight,
}

/// <summary>
/// Something known to have happened at a time. Only a level shift has a state; the model applies the others to W and γ.
/// </summary>
internal sealed class Intervention(
    string name,
    InterventionKind kind,
    TimePoint time,
    ImmutableArray<string> series,
    double factor
) : Component(name)
{
    public InterventionKind Kind => kind;

    public TimePoint Time => time;

    /// <summary>Those that it touches. Empty for all.</summary>
    public ImmutableArray<string> Series => series;

    public double Factor { get; } =
        Require.That(
            factor >= 1 && double.IsFinite(factor),
            factor,
            $"The factor of '{name}'",
            "finite, and 1 or more"
        );

    internal override string[] StateNames => kind == InterventionKind.LevelShift ? [Name] : [];

    internal override bool IsEffect => kind == InterventionKind.LevelShift;

    public bool Touches(string other) => series.IsEmpty || series.Contains(other);

    internal override void Observe(in Moment at, Span<double> f) =>
        f.Fill(Touches(at.Series) && at.Time >= Time ? 1 : 0);

    private protected override Component FitTo(Resolution context)
    {
        bool hasOwnMovingStates = context.Model.Components.Any(part => part is { Sharing: null, IsConstant: false });
        if (kind == InterventionKind.LooseStep && !series.IsEmpty && context.Model.SharesStates && !hasOwnMovingStates)
        {
            throw new InputException(
                $"The loose step at {time} is for one series, but every state that moves is shared. "
                    + "Leave out its series, or add a level that is not shared."
            );
        }

        if (context.Counts is { } counts)
        {
            CheckAgainst(counts);
        }

        return this;
    }

    private protected override string Detail()
    {
        string what = kind == InterventionKind.LevelShift ? "level shift" : $"× {Wording.Show(Factor)}";
        return series.IsEmpty ? $" ({what} at {time})" : $" ({what} at {time} in {Wording.List(series)})";
    }

    private void CheckAgainst(CountTable counts)
    {
        foreach (string named in series)
        {
            Wording.IndexOf(named, counts.Series, $"series, as '{Name}' asks, called");
        }

        TimePoint[] times =
        [
            .. counts.Rows.Where(row => Touches(row.Occasion.Series)).Select(row => row.Occasion.Time),
        ];
        if (time.Mismatch(times[0]) is { } cause)
        {
            throw new InputException(
                $"'{Name}' is at {time}, which cannot be compared with the data's times, such as {times[0]}: "
                    + $"{cause}. Write it the same way."
            );
        }

        // A later time may be meant for a forecast or a tracker.
        if (kind == InterventionKind.DownWeight && time <= times.Max() && !times.Contains(time))
        {
            TimePoint nearest = times.MinBy(other => Math.Abs(other.Value - time.Value));
            throw new InputException($"'{Name}' is at {time}, where there is no sample. The nearest is at {nearest}.");
        }
    }
}
