namespace Fenrir.IO;

/// <summary>
/// Labels that R's posterior::as_draws_rvars keeps as labels. It splits indices at every comma, and takes those of a
/// dimension for positions if all are numbers, so that the year 2006 makes 2,006 of them.
/// </summary>
internal static class RvarLabels
{
    /// <summary>The words that R reads as numbers, beside those that start with a digit, a sign or a point.</summary>
    private static readonly string[] NumberWords = ["inf", "infinity", "nan", "na"];

    /// <summary>A name with no comma or square bracket.</summary>
    public static string Plain(string name) => name.Replace(',', ';').Replace('[', '(').Replace(']', ')');

    /// <summary>
    /// A label for each name of one dimension, all different, and with a letter first if all may be numbers.
    /// </summary>
    public static Dictionary<string, string> Of(IEnumerable<string> names, string letter)
    {
        string[] distinct = [.. names.Distinct()];
        string prefix = Array.TrueForAll(distinct, MayBeNumber) ? letter : "";
        HashSet<string> used = [];
        return distinct.ToDictionary(name => name, name => Unused(prefix + Plain(name)));

        string Unused(string label) =>
            Enumerable.Range(1, int.MaxValue).Select(copy => copy > 1 ? $"{label}/{copy}" : label).First(used.Add);
    }

    private static bool MayBeNumber(string name) =>
        name.Trim() is not [char first, ..]
        || char.IsAsciiDigit(first)
        || first is '+' or '-' or '.'
        || CellText.IsAny(name.Trim(), NumberWords);
}
