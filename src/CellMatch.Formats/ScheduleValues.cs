using CellMatch.Radio;

namespace CellMatch.Formats;

/// <summary>What a schedule's options mean together, for the command line and for Python's keywords alike.</summary>
internal static class ScheduleValues
{
    public static (string Name, Fairness? Fairness)[] Fairnesses =>
        [("users", Fairness.Users), ("cells", Fairness.Cells), ("queue", Fairness.Queue), ("none", Fairness.None)];

    /// <exception cref="UsageException">The fading has no use for the factor.</exception>
    public static Fading FadingOf(string? name, double? factorDb)
    {
        Fading drawn = Fading.Named(name ?? Fading.None.Name, Ratio.FromDb(factorDb ?? Fading.UsualFactorDb));
        return factorDb is null || drawn.Factor is not null ? drawn : throw new UsageException(
            $"{ScenarioKeys.RicianFactor.Spelled} has no effect without {OptionText.Setting("--fading", "rician")}. Leave it out, or add that.");
    }

    /// <summary>The Poisson arrivals; null for a trace, which is read once the network is, and for no traffic.</summary>
    /// <exception cref="UsageException">Several kinds of traffic are given, or none to max-weight.</exception>
    public static Traffic? Poisson(double? arrivals, double? load, bool hasTrace, Fairness fairness)
    {
        string?[] given = Array.FindAll([arrivals is null ? null : "arrivals", load is null ? null : "load", hasTrace ? "trace" : null], name => name is not null);
        if (given.Length > 1)
        {
            throw new UsageException(OptionText.In($"`{given[0]}` and `{given[1]}` both say what arrives. Leave one out."));
        }

        if (given.Length == 0 && fairness == Fairness.Queue)
        {
            throw new UsageException(OptionText.Setting("--fairness", "queue")
                + OptionText.In(" weighs users by their queues, and without traffic there are none. Add `arrivals`, `load` or `trace`."));
        }

        return arrivals is double mean ? Traffic.Poisson(mean) : load is double share ? Traffic.AtLoad(share) : null;
    }

    public static UsageException IdleWindow() => NetworkUse.Refusal(
        "--window", $"under this fairness no past slot counts. Choose {OptionText.Setting("--fairness", "users")} or {OptionText.Value("cells")}, or leave it out.");
}
