using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>The coordinates of the results.</summary>
internal sealed class CoordinateFlags(Command command)
{
    private readonly Option<string> kind = command.Choice(
        "--coordinates",
        "The log-ratios in which results are given: centred, additive or isometric.",
        "clr",
        "alr",
        "ilr"
    );
    private readonly Option<string> reference = command.Text(
        "--reference",
        "CATEGORY",
        "Give results as log-ratios against this category (alr). By default alr uses the last category."
    );

    /// <summary>An unknown reference is refused here, before any work.</summary>
    public Coordinates Read(ParseResult parsed, CountTable counts)
    {
        Coordinates coordinates = Chosen(parsed);
        if (parsed.GetValue(reference) is { } name && IsNeverCounted(name, counts))
        {
            throw new InputException(
                $"'{name}' is zero in every sample, so it cannot be the --reference. Name another."
            );
        }

        _ = coordinates.NamesFor(counts.Categories);
        return coordinates;
    }

    private static bool IsNeverCounted(string category, CountTable counts)
    {
        int place = counts.Categories.IndexOf(category);
        return counts.AllCategories.Contains(category) && (place < 0 || counts.Rows.All(row => row.Counts[place] == 0));
    }

    private Coordinates Chosen(ParseResult parsed)
    {
        string? named = parsed.GetValue(kind);
        if (parsed.GetValue(reference) is not { } category)
        {
            return named switch
            {
                "clr" => Coordinates.Clr,
                "ilr" => Coordinates.Ilr,
                _ => Coordinates.Alr,
            };
        }

        if (parsed.Gives(kind) && named != "alr")
        {
            throw new InputException(
                $"--reference goes with alr coordinates, not {named}. Leave one of the two flags out."
            );
        }

        return Coordinates.AlrAgainst(category);
    }
}
