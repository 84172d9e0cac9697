namespace Fenrir.Cli;

/// <summary>A file that a new result may replace.</summary>
/// <param name="Name">Its name in the folder.</param>
/// <param name="Proven">Whether it is known to hold nothing of the user's. If not, it is kept aside.</param>
internal readonly record struct EarlierFile(string Name, bool Proven);
