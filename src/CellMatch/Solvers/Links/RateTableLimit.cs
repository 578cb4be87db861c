namespace CellMatch.Solvers.Links;

/// <summary>Under a rate table a pair has a link for each step in reach, so a long table multiplies the memory of a network. This refuses too many.</summary>
internal static class RateTableLimit
{
    /// <summary>A search of this many links stays within 4 GB.</summary>
    public const long MostLinks = 20_000_000;

    /// <summary>A table of up to this many steps, as each built-in one is, has no limit: its links stay a small multiple of the gains.</summary>
    public const int FreeSteps = 16;

    /// <exception cref="UnsupportedProblemException">The table would make too many links.</exception>
    public static void Check(Network network, Rules rules)
    {
        int steps = rules.Rate?.StepSinrs.Length ?? 0;
        if (steps > FreeSteps && (long)steps * network.Gains.EntryCount > MostLinks && HasTooMany(network, rules, rules.Rate!.StepSinrs))
        {
            throw new UnsupportedProblemException(
                $"The table of {steps} rates is too fine for this network. Each step that a user reaches from a cell is searched as a link of its own, "
                + $"and there are over {MostLinks / 1_000_000} million. Use a table of at most {FreeSteps} rates, or Shannon rates without power control.");
        }
    }

    private static bool HasTooMany(Network network, Rules rules, ReadOnlySpan<double> steps)
    {
        long links = 0;
        for (int user = 0; user < network.UserNoise.Length && links <= MostLinks; user++)
        {
            ReadOnlySpan<int> heard = network.ServingCell[user] < 0 ? network.Gains.HeardCells(user) : [];
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            var permit = new Permit(network, rules.Pairing, user);

            // Of the steps below the user's threshold only the highest counts.
            int skipped = Math.Max(0, Reached(steps, network.UserThreshold[user]) - 1);
            for (int i = 0; i < heard.Length; i++)
            {
                bool mayServe = !network.IsAlwaysOn[heard[i]] && permit.Allows(heard[i]);
                links += mayServe ? Math.Max(0, Reached(steps, network.CellPower[heard[i]] * gains[i] / network.UserNoise[user]) - skipped) : 0;
            }
        }

        return links > MostLinks;
    }

    private static int Reached(ReadOnlySpan<double> steps, double sinr)
    {
        int at = steps.BinarySearch(sinr);
        return at < 0 ? ~at : at + 1;
    }
}
