namespace Fenrir;

/// <summary>What became of one group of many that were fitted apart.</summary>
/// <param name="Name">The group's name.</param>
/// <param name="Outcome">The verdict on its fit. Null if it was refused.</param>
/// <param name="Messages">All that there is to say of it, worst first.</param>
/// <param name="Seconds">The time that it took.</param>
public record GroupResult(string Name, FitOutcome? Outcome, ImmutableArray<Message> Messages, double Seconds)
{
    /// <summary>False if it was refused, or was left to run until it converged and did not.</summary>
    public bool Succeeded => Messages.All(message => message.Severity != Severity.Error);

    /// <summary>"converged", "partly", "unconverged" or "refused".</summary>
    internal string Verdict => Outcome is { } outcome ? ModelWriter.Key(outcome) : "refused";

    /// <summary>The name and the verdict, and then any errors.</summary>
    public sealed override string ToString() =>
        string.Join(' ', [$"{Name}: {Verdict}.", .. Messages.Where(message => message.Severity == Severity.Error)]);
}

/// <summary>What became of one group, and what was taken from its fit.</summary>
/// <param name="Name">The group's name.</param>
/// <param name="Outcome">The verdict on its fit. Null if it was refused.</param>
/// <param name="Messages">All that there is to say of it, worst first.</param>
/// <param name="Seconds">The time that it took.</param>
public sealed record GroupResult<T>(string Name, FitOutcome? Outcome, ImmutableArray<Message> Messages, double Seconds)
    : GroupResult(Name, Outcome, Messages, Seconds)
{
    /// <summary>What was taken from its fit.</summary>
    /// <exception cref="InvalidOperationException">The group has not <see cref="GroupResult.Succeeded"/>.</exception>
    public T Value
    {
        get => Succeeded ? field : throw new InvalidOperationException(ToString());
        internal init;
    } = default!;
}
