using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>Short ways to declare flags, and the ones that several commands share.</summary>
internal static class Flag
{
    public static Option<T> Add<T>(this Command command, string name, string helpName, string description, T fallback)
    {
        var option = new Option<T>(name)
        {
            HelpName = helpName,
            Description = description,
            DefaultValueFactory = _ => fallback,
        };
        command.Add(option);
        return option;
    }

    public static Option<string> Text(
        this Command command,
        string name,
        string helpName,
        string description,
        bool required = false
    )
    {
        var option = new Option<string>(name)
        {
            HelpName = helpName,
            Description = description,
            Required = required,
        };
        command.Add(option);
        return option;
    }

    /// <summary>One of a few words, the first by default.</summary>
    public static Option<string> Choice(
        this Command command,
        string name,
        string description,
        params string[] choices
    ) => command.Add(name, string.Join('|', choices), description, choices[0]).AcceptOnlyFromAmong(choices);

    public static Option<bool> Switch(this Command command, string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return option;
    }

    public static Option<long> Seed(this Command command) =>
        command.Add("--seed", "N", "The seed. The same seed gives the same numbers on any number of threads.", 1L);

    public static Option<bool> Quiet(this Command command) =>
        command.Switch("--quiet", "Print only warnings and errors.");

    public static Option<string> Model(this Command command, string fallback) =>
        command.Text("--model", "FILE", $"A model file. By default, {fallback}.");

    public static Argument<string> FitFolder(this Command command)
    {
        var argument = new Argument<string>("DIR") { Description = "The folder that 'fenrir fit' wrote." };
        command.Add(argument);
        return argument;
    }
}
