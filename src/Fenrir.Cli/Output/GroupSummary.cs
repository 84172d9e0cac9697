using System.Text;
using System.Text.RegularExpressions;

namespace Fenrir.Cli;

/// <summary>What a finished fit prints of a comparison of groups.</summary>
internal static partial class GroupSummary
{
    /// <summary>The text of a model file, with a line for each key and for each component.</summary>
    public static string ModelFileOf(Model model)
    {
        using var stream = new MemoryStream();
        JsonWriting.WriteObject(stream, indented: true, json => ModelWriter.Write(json, model));
        string text = Encoding.UTF8.GetString(stream.ToArray()).ReplaceLineEndings("\n");
        return $"The model, which can be saved for --model:\n{InnerBreak().Replace(text, " ").TrimEnd()}";
    }

    public static IEnumerable<string> Describe(GroupComparison comparison, double falseSignRate)
    {
        string[][] rows =
        [
            .. from effect in comparison.Effects
            from change in effect.Changes(falseSignRate)
            orderby change.FalseSignRate
            select new[]
            {
                effect.Name,
                change.Estimate.Name,
                $"{change.From}",
                $"{change.To}",
                EffectSummary.InWords(change.Estimate),
            },
        ];
        List<string> lines = [$"\n{GroupFindings.Overall(comparison, falseSignRate, name => $"'{name}'")}"];
        if (rows.Length > 0)
        {
            string cut = rows.Length > FitFindings.MostRows ? $" ({FitFindings.MostRows} surest of {rows.Length})" : "";
            lines.Add(
                $"Where they clearly differ from '{comparison.Groups[0]}', by {GroupFindings.TimeInWords(comparison)}, "
                    + $"as log-ratios against the median category{cut}:"
            );
            lines.AddRange(
                Wording.Table([
                    ["effect", "category", "from", "to", "mean (95% interval)"],
                    .. rows.Take(FitFindings.MostRows),
                ])
            );
        }

        return
        [
            .. lines,
            "The curves are in groups.csv and differences.csv. An effect below is a mean over the study.",
        ];
    }

    /// <summary>A line break inside a component or a prior. JSON's strings have none.</summary>
    [GeneratedRegex("""\n {5,}|\n {4}(?=[^{])|(?<=\n {4}\]|\n {4}"[^\n]*)\n  (?=\})""")]
    private static partial Regex InnerBreak();
}
