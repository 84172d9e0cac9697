namespace Fenrir.IO.Tests;

internal static class ByteDamage
{
    /// <summary>Cuts the bytes short, or changes, drops or repeats a few of them.</summary>
    public static byte[] Apply(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        int end = Math.Min(bytes.Length, at + 1 + random.Next(12));
        return random.Next(5) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], .. bytes[end..]],
            3 => [.. bytes[..end], .. bytes[at..]],
            _ => [.. bytes[..at], "0-9e\"[{,\\"u8[random.Next(9)], .. bytes[at..]],
        };
    }
}
