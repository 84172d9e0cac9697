using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>
/// What to do about a message, written as $"Give {Setting.Top} or {Setting.TimeAs:month}." Each front end then names
/// the settings in its own words. No plain string converts to it, since one would have lost its settings.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Remedy
{
    private readonly List<Phrase> parts;

    public Remedy(int literalLength, int formattedCount) => parts = new(formattedCount + 1);

    public void AppendLiteral(string text) => parts.Add(_ => text);

    public void AppendFormatted(string text) => AppendLiteral(text);

    public void AppendFormatted(Remedy other) => parts.Add(other.In);

    public void AppendFormatted(Setting option, string? format = null) => parts.Add(words => words(option, format));

    public void AppendFormatted((Setting Option, string Value) given) => AppendFormatted(given.Option, given.Value);

    public string In(SettingWords words) => string.Concat(parts.Map(part => part(words)));
}
