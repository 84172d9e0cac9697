using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Where the fits of groups lie in a folder of results.</summary>
internal static partial class GroupFolders
{
    public const string Parent = "groups";

    /// <summary>What the overview says of a group. It is written last, and so marks a finished one.</summary>
    public const string DigestName = ".fenrir-group.json";

    /// <summary>Sixty letters of any script fit the 255 bytes of a file's name.</summary>
    private const int LongestName = 60;

    /// <summary>
    /// The folder of each group. A label is its own name if every system takes it as it is, and tells it from the
    /// others. Any other is made plain, and gains a hash.
    /// </summary>
    public static Dictionary<string, string> Of(IEnumerable<string> labels) =>
        labels
            .GroupBy(label => label, StringComparer.OrdinalIgnoreCase)
            .SelectMany(alike => alike, (alike, label) => (Label: label, IsAlone: alike.Count() == 1))
            .ToDictionary(
                own => own.Label,
                own => PathOf(own.IsAlone && IsPlain(own.Label) ? own.Label : Plain(own.Label))
            );

    /// <summary>The folders of groups that a folder has, by their paths from it.</summary>
    public static string[] In(string folder) =>
        Directory.Exists(Path.Combine(folder, Parent))
            ? Directory.GetDirectories(Path.Combine(folder, Parent)).Map(path => PathOf(Path.GetFileName(path)))
            : [];

    /// <summary>Whether a folder holds the fits of groups, and none of its own.</summary>
    public static bool AreTheResultIn(string folder) =>
        !File.Exists(Path.Combine(folder, FitFile.NameInFolder)) && GroupsRun.Read(folder) is not null;

    /// <summary>Whether a path, as a file gives it, is that of a group's folder and leads nowhere else.</summary>
    public static bool IsPath(string path) => path == PathOf(Path.GetFileName(path)) && !path.EndsWith('.');

    private static string PathOf(string name) => $"{Parent}/{name}";

    private static bool IsPlain(string label) => label.Length <= LongestName && PlainName().IsMatch(label);

    private static string Plain(string label)
    {
        string letters = string.Concat(label.Take(LongestName).Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        return $"{letters}~{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(label)):x16}";
    }

    /// <summary>Windows keeps some names for devices, and drops a final stop or space.</summary>
    [GeneratedRegex(
        @"\A(?!(?:CON|PRN|AUX|NUL|COM\d|LPT\d) *(?:\.|\z))[\p{L}\d_][\p{L}\d_ .-]*(?<![ .])\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlainName();
}
