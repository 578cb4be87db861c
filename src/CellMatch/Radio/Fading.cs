using System.Runtime.CompilerServices;
using CellMatch.Radio;

namespace CellMatch;

/// <summary>Small-scale fading: a random factor of mean 1 on each gain, independent between links and between slots.</summary>
public sealed record Fading
{
    /// <summary>The K-factor where none is given.</summary>
    internal const double UsualFactorDb = 9;

    // The share of the power that is scattered: 1 / (1 + K).
    private readonly double scattered;

    private Fading(string name, Ratio? factor = null) => (Name, Factor, scattered) = (name, factor, 1 / (1 + (factor?.Linear ?? 0)));

    /// <summary>The gains stay as they are.</summary>
    public static Fading None { get; } = new("none");

    /// <summary>No steady path: the factor is exponential.</summary>
    public static Fading Rayleigh { get; } = new("rayleigh");

    /// <summary>The name on the command line: none, rayleigh or rician.</summary>
    internal string Name { get; }

    /// <summary>The K-factor of Rician fading; null for the others.</summary>
    internal Ratio? Factor { get; }

    internal static IReadOnlyList<string> Names { get; } = ["none", "rayleigh", "rician"];

    /// <summary>A steady path that is <paramref name="factor"/> (the K-factor) times as strong as the scattered ones together.</summary>
    public static Fading Rician(Ratio factor) => new("rician", factor);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static Fading Named(string name, Ratio factor) => name == None.Name ? None : name == Rayleigh.Name ? Rayleigh : Rician(factor);

    /// <summary>The network of one slot. Each user has a stream for its always-on cells and one for the others.</summary>
    /// <param name="roles">The cells and users.</param>
    /// <param name="means">Their mean gains.</param>
    /// <param name="seed">The seed of the drop's fading.</param>
    /// <param name="slot">The slot.</param>
    internal Network Apply(Network roles, GainRows means, long seed, long slot)
    {
        var (rowStart, cells, mean) = means;
        double[] gains = GC.AllocateUninitializedArray<double>(rowStart[^1]);
        bool[] isAlwaysOn = roles.IsAlwaysOn;
        (long, long) counts = default;
        for (int user = 0; user < rowStart.Length - 1; user++)
        {
            long key = DropStreams.NextKey(roles.ServingCell[user] >= 0, ref counts);
            RandomStream small = new(seed, slot, 2 * key), macro = new(seed, slot, (2 * key) + 1);
            for (int at = rowStart[user], end = rowStart[user + 1]; at < end; at++)
            {
                gains[at] = GainRows.InRange(mean[at] * (isAlwaysOn[cells[at]] ? Draw(ref macro) : Draw(ref small)));
            }
        }

        return roles.WithGains(new GainRows(rowStart, cells, gains).ToMatrix(roles.Cells.Length), isFaded: true);
    }

    // The squared magnitude of a steady path plus a Rayleigh one at a uniform phase.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Draw(ref RandomStream random)
    {
        double power = scattered * random.NextExponential(), steady = 1 - scattered;
        return steady == 0 ? power : steady + power + (2 * Math.Sqrt(steady * power) * Math.Cos(2 * Math.PI * random.NextDouble()));
    }
}
