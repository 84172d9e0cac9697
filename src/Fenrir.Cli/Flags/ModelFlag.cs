using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The flags that choose a model.</summary>
/// <param name="command">The command that takes it.</param>
/// <param name="fallback">The model that is used without it, in words.</param>
internal sealed class ModelFlag(Command command, string fallback)
{
    private readonly Option<string> file = command.Text("--model", "FILE", $"A model file. By default, {fallback}.");

    private readonly Option<string> covariance = command.Choice(
        "--covariance",
        "How categories move together: by a few factors, as by default, or by the paper's full matrix.",
        "factors",
        "full"
    );

    private readonly Option<int?> factors = command.Declare(
        new Option<int?>("--factors")
        {
            HelpName = "K",
            Description =
                "The number of factors, from 0 to 64. By default up to 8, by the size of the table.",
        }
    );

    /// <summary>The choice of covariance as it was typed, to be repeated in a command.</summary>
    public string FamilyFlags(ParseResult parsed) =>
        parsed.GetValue(factors) is { } count ? $" --factors {count}"
        : parsed.Gives(covariance) ? $" --covariance {parsed.GetValue(covariance)}"
        : "";

    public string? File(ParseResult parsed) => parsed.GetValue(file);

    /// <summary>
    /// The model of the file, or else the usual one for a family, with the covariance that the flags choose.
    /// </summary>
    public Model Read(ParseResult parsed, Model? usualFull = null, Model? usualFactors = null)
    {
        bool hasFactors = !parsed.Gives(covariance) || parsed.GetValue(covariance) == "factors";
        Model model = File(parsed) is { } path
            ? ModelFile.Read(path)
            : (hasFactors ? usualFactors : usualFull) ?? Model.Default;
        return (parsed.Gives(covariance) ? parsed.GetValue(covariance) : null, parsed.GetValue(factors)) switch
        {
            (null, null) => model,
            ("full", null) => model.WithFullCovariance(),
            ("full", _) => throw new InputException(
                "--factors goes with --covariance factors. Leave one of the two flags out."
            ),
            (_, var count) => model.WithFactors(count),
        };
    }
}
