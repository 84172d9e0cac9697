namespace Fenrir;
internal static class Exp
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Cache = new();
    public static double Num(string name, double fallback) => Cache.TryGetValue(name, out double v) ? v : Cache[name] = Environment.GetEnvironmentVariable("X_" + name) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : fallback;
    public static int Int(string name, int fallback) => (int)Num(name, fallback);
}
