namespace Fenrir;

/// <summary>A named table that is to be fitted apart from others, or why it could not be read.</summary>
public class CountGroup
{
    /// <summary>A group of a table.</summary>
    public CountGroup(string name, CountTable counts)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(counts);
        Name = name;
        Counts = counts;
    }

    internal CountGroup(string name, InputException cause)
    {
        Name = name;
        Cause = cause;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its table. Null if its rows of a file were refused.</summary>
    public CountTable? Counts { get; }

    /// <summary>Why its rows of a file were refused, if they were.</summary>
    public Message? Refusal => Cause?.Refusal;

    internal InputException? Cause { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {(object?)Counts ?? Refusal}";

    internal CountTable RequireCounts() => Counts ?? throw Cause!;
}
