using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>Short ways to declare flags, and the ones that several commands share.</summary>
internal static class Flag
{
    public static Option<T> Declare<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }

    /// <summary>A flag with a default value.</summary>
    public static Option<T> Add<T>(
        this Command command,
        string name,
        string helpName,
        string description,
        T fallback
    ) =>
        command.Declare(
            new Option<T>(name)
            {
                HelpName = helpName,
                Description = description,
                DefaultValueFactory = _ => fallback,
            }
        );

    /// <summary>A number that has no default value.</summary>
    public static Option<T?> Optional<T>(this Command command, string name, string description)
        where T : struct => command.Declare(new Option<T?>(name) { HelpName = "N", Description = description });

    public static Option<string> Text(
        this Command command,
        string name,
        string helpName,
        string description,
        bool required = false
    ) =>
        command.Declare(
            new Option<string>(name)
            {
                HelpName = helpName,
                Description = description,
                Required = required,
            }
        );

    /// <summary>A flag that takes every word up to the next flag.</summary>
    public static Option<string[]> Many(this Command command, string name, string helpName, string description) =>
        command.Declare(
            new Option<string[]>(name)
            {
                HelpName = helpName,
                Description = description,
                Arity = ArgumentArity.OneOrMore,
                AllowMultipleArgumentsPerToken = true,
            }
        );

    /// <summary>One of a few words, the first by default.</summary>
    public static Option<string> Choice(
        this Command command,
        string name,
        string description,
        params string[] choices
    ) => command.Add(name, string.Join('|', choices), description, choices[0]).AcceptOnlyFromAmong(choices);

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Argument<T> Positional<T>(this Command command, string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        command.Add(argument);
        return argument;
    }

    public static Option<long> Seed(this Command command) =>
        command.Add("--seed", "N", "The seed. The same seed gives the same numbers on any number of threads.", 1L);

    public static Option<bool> Quiet(this Command command) =>
        command.Switch("--quiet", "Print only warnings and errors.");

    public static Argument<string> FitFolder(this Command command) =>
        command.Positional<string>("DIR", "The folder that 'fenrir fit' wrote.", ArgumentArity.ExactlyOne);

    /// <summary>Whether the user typed a flag, rather than left it at its default.</summary>
    public static bool Gives(this ParseResult parsed, Option flag) => parsed.GetResult(flag) is { Implicit: false };
}
