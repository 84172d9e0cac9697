using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>
/// The readers advise the flags of `fit`. Another command passes on only the advice that it can take.
/// </summary>
internal sealed class OwnFlags(Command command)
{
    /// <summary>A message without its remedy, if that names a flag which the command lacks.</summary>
    public Message Keep(Message message)
    {
        bool lacksFlag = false;
        Message worded = message.In(
            (setting, value) =>
            {
                lacksFlag |= !command.Options.Any(option => option.Name == FlagWords.For(setting));
                return FlagWords.For(setting, value);
            }
        );
        return lacksFlag ? message with { Remedy = "", RemedyPhrase = null } : worded;
    }
}
