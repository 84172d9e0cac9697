using System.CommandLine;
using System.Text.RegularExpressions;

namespace Fenrir.Cli;

/// <summary>
/// The readers advise the flags of `fit`. Another command passes on only the advice that it can take.
/// </summary>
internal sealed partial class OwnFlags(Command command)
{
    public Message Keep(Message message) => message with { Text = Keep(message.Text) };

    /// <summary>A message without the later sentences that name a flag which the command lacks.</summary>
    public string Keep(string message)
    {
        string[] sentences = SentenceEnd().Split(message);
        return string.Join(' ', [sentences[0], .. sentences.Skip(1).Where(CanBeFollowed)]);
    }

    private bool CanBeFollowed(string sentence) =>
        FlagName().Matches(sentence).All(flag => command.Options.Any(option => option.Name == flag.Value));

    [GeneratedRegex(@"(?<=[.?]) (?=[A-Z])")]
    private static partial Regex SentenceEnd();

    /// <summary>After a space, since the user's own text is in quotes.</summary>
    [GeneratedRegex(@"(?<= )--[a-z][a-z-]*")]
    private static partial Regex FlagName();
}
