namespace CellMatch.Solvers.Anytime;

internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Seen = new();
    public static readonly long[] Counts = new long[8];
    public static string Note { get; set; } = "";
    public static string Note2 { get; set; } = "";
    public static string Note3 { get; set; } = "";
    public static readonly double Noise = Get("NZ", 0.5);
    public static void Count(int kind, int n) { Counts[kind]++; Counts[kind + 4] += n; }
    public static double Get(string name, double fallback) => Seen.GetOrAdd(name, static (n, f) => Environment.GetEnvironmentVariable(n) is string s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : f, fallback);
}
