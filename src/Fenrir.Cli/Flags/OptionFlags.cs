using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Flags that each set one of a table's options. An option whose flag is not given stays as it was.</summary>
internal abstract class OptionFlags(Command command)
{
    private readonly List<Func<ParseResult, TableOptions, TableOptions>> changes = [];

    public TableOptions Apply(ParseResult parsed, TableOptions options) =>
        changes.Aggregate(options, (changed, change) => change(parsed, changed));

    /// <summary>New rows are read as the fit's table was, unless these flags say otherwise.</summary>
    public SourceColumns Apply(ParseResult parsed, SourceColumns fitted) =>
        fitted with
        {
            Options = Apply(parsed, fitted.Options),
        };

    protected void Add<T>(Option<T> flag, Func<TableOptions, T, TableOptions> set) =>
        changes.Add((parsed, options) => parsed.Gives(flag) ? set(options, parsed.GetRequiredValue(flag)) : options);

    protected void Text(
        string name,
        string helpName,
        string description,
        Func<TableOptions, string, TableOptions> set
    ) => Add(command.Text(name, helpName, description), set);

    protected void Many(
        string name,
        string helpName,
        string description,
        Func<TableOptions, string[], TableOptions> set
    ) => Add(command.Many(name, helpName, description), set);

    /// <summary>A switch that may be followed by true or false, to undo what a fit remembers.</summary>
    protected void Switch(string name, string description, Func<TableOptions, bool, TableOptions> set) =>
        Add(command.Declare(new Option<bool>(name) { Description = description }), set);
}
