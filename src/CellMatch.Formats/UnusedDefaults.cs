using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>Refuses an option that gives users or cells a default, where each of them has a value of its own.</summary>
internal static class UnusedDefaults
{
    private static readonly Default[] All =
    [
        new("--threshold-db", "user", "--user-threshold-db", (network, _) => network.Users.Any(user => user.Threshold is null)) { IsSaved = true },
        new("--noise-dbm", "user", "--user-noise-dbm", (network, _) => network.Users.Any(user => user.Noise is null)) { IsSaved = true },
        new("--demand", "user", null, (network, demand) => network.Users.Any(user => user.Demand == demand)),
        new("--min-power-dbm", "switchable cell", null, (network, dbm) => network.Cells.Any(cell => cell.MinPower == Power.FromDbm(dbm))),
        new("--power-dbm", "cell", null, (network, dbm) => network.Cells.Any(cell => cell.Power == Power.FromDbm(dbm))),
    ];

    /// <param name="valueOf">The number that the user gave for an option; null for none.</param>
    /// <param name="hasOffsets">Whether cells were turned up or down.</param>
    /// <param name="first">The first network.</param>
    /// <param name="all">The networks, which are read only if the first leaves an option unused.</param>
    /// <param name="savesNetwork">Whether the network is written, with its defaults.</param>
    public static void Refuse(Func<string, double?> valueOf, bool hasOffsets, Network first, IEnumerable<Network> all, bool savesNetwork)
    {
        foreach (Default option in All.Where(option => valueOf(option.Name) is not null && !(option.IsSaved && savesNetwork)))
        {
            // An offset hides which power a cell began with.
            double value = valueOf(option.Name)!.Value;
            bool isHidden = option.Name == "--power-dbm" && hasOffsets;
            if (isHidden || first.Users.Length == 0 || first.Cells.All(cell => cell.AlwaysOn)
                || all.Prepend(first).Any(network => option.IsUsed(network, value)))
            {
                continue;
            }

            OptionChange removal = OptionChange.Remove(option.Name);
            Offer[] replacing = option.Replacing is null ? []
                : [new Offer($"With that value for every {option.Noun}", removal, OptionChange.Add(option.Replacing, $"*={NumberText.Exact(value)}"))];
            throw new UsageException(
                NetworkUse.Refusal(option.Name, $"it is a default, and every {option.Noun} has a value of its own. Change those, or leave it out.").Message)
            {
                Offers = [.. replacing, new Offer($"With each {option.Noun}'s own", removal)],
            };
        }
    }

    /// <param name="Name">The option.</param>
    /// <param name="Noun">What it is a default for.</param>
    /// <param name="Replacing">The option that replaces their own values; null if there is none.</param>
    /// <param name="IsUsed">Whether any of them has taken the value.</param>
    private sealed record Default(string Name, string Noun, string? Replacing, Func<Network, double, bool> IsUsed)
    {
        /// <summary>Whether a network's file holds the default itself.</summary>
        public bool IsSaved { get; init; }
    }
}
