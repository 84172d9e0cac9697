using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The earlier fit from which a refit starts.</summary>
internal sealed class FromFlag(Command command)
{
    private readonly Option<string> from = command.Text(
        "--from",
        "DIR",
        "An earlier fit, from which the chains start. Its model is used unless --model gives another."
    );

    public Posterior? Open(ParseResult parsed, FitOptions options, CancellationToken cancellation)
    {
        var limits = new LoadOptions { Threads = options.Threads, MemoryMegabytes = options.MemoryMegabytes };
        return PathIn(parsed, options) is { } path ? FitFile.Open(path, limits, cancellation) : null;
    }

    public EarlierGroups? OpenGroups(ParseResult parsed, FitOptions options) =>
        PathIn(parsed, options) is { } path ? new(path) : null;

    private string? PathIn(ParseResult parsed, FitOptions options) =>
        options is SampleOptions || !parsed.Gives(from)
            ? parsed.GetValue(from)
            : throw new InputException("--from goes with --method exact. Leave one of the two flags out.");
}
