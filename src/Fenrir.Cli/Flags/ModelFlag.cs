using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The flags that choose a model.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="fallback">The model that is used without a file, in words.</param>
/// <param name="takesSeveral">Whether each flag may be repeated, to compare models.</param>
internal sealed class ModelFlag(Command command, string fallback, bool takesSeveral = false)
{
    public const string OfFit = "a level, with a slope or a season if the table clearly shows one";

    /// <summary>Stands for the model that is used without a file.</summary>
    private const string NoFile = "default";

    private readonly Option<string[]> files = Declare<string>(
        command,
        takesSeveral,
        "--model",
        "FILE",
        $"A model file. By default, {fallback}."
            + (takesSeveral ? $" Repeat it to compare several, where '{NoFile}' names that one." : "")
    );
    private readonly Option<string[]> covariances = Declare<string>(
            command,
            takesSeveral,
            "--covariance",
            "factors|full",
            "The covariance between categories: a few latent factors (the default), or the paper's full matrix."
        )
        .AcceptOnlyFromAmong("factors", "full");
    private readonly Option<int[]> factors = Declare<int>(
        command,
        takesSeveral,
        "--factors",
        "K",
        "The number of factors, from 0 to 64. By default up to 8, by the size of the table."
    );

    public string? File(ParseResult parsed) => parsed.GetValue(files)?.FirstOrDefault();

    /// <summary>The choice of covariance as it was typed, to be repeated in a command.</summary>
    public string FamilyFlags(ParseResult parsed) => Families(parsed)[0].Flags;

    /// <summary>
    /// The model of the file, or else the usual one for a family, with the covariance that the flags choose.
    /// </summary>
    public Model Read(ParseResult parsed, Model? usualFull = null, Model? usualFactors = null)
    {
        Family family = Families(parsed) is [var only]
            ? only
            : throw new InputException("--factors goes with --covariance factors. Leave one of the two flags out.");
        return family.Apply(
            File(parsed) is { } path
                ? ModelFile.Read(path)
                : (family.IsFull ? usualFull : usualFactors) ?? Model.Default
        );
    }

    /// <summary>Each model with each covariance, under the name that its flags give it.</summary>
    public (string Name, Model Model)[] ReadAll(ParseResult parsed) =>
        [
            .. from path in (parsed.GetValue(files) ?? []).Distinct().DefaultIfEmpty(NoFile)
            let model = path == NoFile && !Path.Exists(path) ? Model.Default : ModelFile.Read(path)
            from family in Families(parsed)
            select (path + family.Flags, family.Apply(model)),
        ];

    private static Option<T[]> Declare<T>(
        Command command,
        bool takesSeveral,
        string name,
        string helpName,
        string description
    )
    {
        // The parser makes no array of a flag whose arity is one, so a second value is refused here.
        var option = new Option<T[]>(name)
        {
            HelpName = helpName,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };
        option.Validators.Add(given =>
        {
            if (!takesSeveral && given.Tokens.Count > 1)
            {
                given.AddError($"Give {name} once. To compare several models, use 'fenrir score'.");
            }
        });
        return command.Declare(option);
    }

    private Family[] Families(ParseResult parsed)
    {
        int[] counts = [.. (parsed.GetValue(factors) ?? []).Distinct()];
        IEnumerable<Family> named =
            from word in (parsed.GetValue(covariances) ?? []).Distinct()
            where word == "full" || counts.Length == 0
            select new Family($" --covariance {word}", word == "full", model =>
                word == "full" ? model.WithFullCovariance() : model.WithFactors()
            );
        IEnumerable<Family> counted = counts.Select(count => new Family($" --factors {count}", IsFull: false, model =>
            model.WithFactors(count)
        ));
        return [.. named.Concat(counted).DefaultIfEmpty(new("", IsFull: false, model => model))];
    }

    private sealed record Family(string Flags, bool IsFull, Func<Model, Model> Apply);
}
