namespace Fenrir.Charts;

/// <summary>The names that a chart shows, and a sentence on those that it was left to drop.</summary>
internal sealed record Choice(string[] Names, string? Note)
{
    /// <summary>The names that the user asked for, checked.</summary>
    public static Choice Given(IEnumerable<string> asked, IReadOnlyList<string> known, int most, string parameter)
    {
        string[] names = [.. asked.Distinct()];
        if (names.Length == 0 || names.Length > most)
        {
            throw new InputException(
                $"'{parameter}' has {Wording.Count(names.Length, "name")}, but this chart takes from 1 to {most}. "
                    + (names.Length == 0 ? "Name some, or leave it out." : "Spread them over several charts.")
            );
        }

        string[] unknown = [.. names.Except(known).Select(name => name ?? "null")];
        if (unknown.Length > 0)
        {
            throw new InputException(
                $"'{parameter}' has {Words.List(unknown)}, for which there is nothing to draw. "
                    + $"Choose among {Words.List(known, most: 12)}."
            );
        }

        return new(names, Note: null);
    }

    /// <summary>The first few of a ranking.</summary>
    public static Choice Leading(string[] ranked, int count, string which, string file)
    {
        if (ranked.Length <= count)
        {
            return new(ranked, Note: null);
        }

        string note = $"Shown: the {count} of {Words.Show(ranked.Length)} {which}; the rest are in {file}.";
        return new(ranked[..count], note);
    }
}
