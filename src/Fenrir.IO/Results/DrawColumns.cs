namespace Fenrir.IO;

/// <summary>Draws, and the name that their columns are written under.</summary>
internal sealed record DrawColumns(string Name, Draws Draws);
