using System.Globalization;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>The paper's enumeration of associations. It rests on the verifier alone, which makes it a check on the other algorithms.</summary>
internal sealed class BruteForceAlgorithm() : Algorithm("brute-force")
{
    private const double MostAssociations = 1e9;

    internal override bool SeeksOptimum => true;

    internal override bool RefusesSomeNetworks => true;

    /// <summary>The decimal logarithm of the number of associations with at least one pair: Σ n! · C(users, n) · C(cells, n) · steps^n.</summary>
    internal static double LogAssociations(int users, long cells, int steps = 1)
    {
        double term = 0, sum = double.NegativeInfinity;
        for (int pairs = 1; pairs <= Math.Min(users, cells); pairs++)
        {
            term += Math.Log10((users - pairs + 1.0) * (cells - pairs + 1) / pairs * steps);
            sum = Math.Max(sum, term) + Math.Log10(1 + Math.Pow(10, -Math.Abs(sum - term)));
        }

        return sum;
    }

    internal override string? Refusal(Rules rules) => rules.HasContinuousPowers
        ? "Under Shannon rates with power control the powers have no steps that brute force could enumerate. Use 'exact'."
        : base.Refusal(rules);

    internal override string? Refusal(Network network, Rules rules)
    {
        int users = network.Users.Length - network.ProtectedUsers.Length;
        int cells = network.IsAlwaysOn.AsSpan().Count(false);
        int steps = Associations.StepsToTry(rules).Length;
        double log = LogAssociations(users, (long)cells * rules.Channels, steps);
        if (log > Math.Log10(MostAssociations) && Permit.AreNeeded(network, rules))
        {
            log = Math.Min(log, LogAllowedAssociations(network, rules, steps));
        }

        if (log <= Math.Log10(MostAssociations))
        {
            return Refusal(rules);
        }

        string count = string.Create(CultureInfo.InvariantCulture, $"{Math.Pow(10, log - Math.Floor(log)):0.00}e{Math.Floor(log)}");
        return $"Brute force would visit {count} associations of {users} users and {cells} cells"
            + (rules.Channels > 1 ? $" on {rules.Channels} channels" : "") + ", and it refuses more than 1e9. The algorithm 'exact' proves the same optimum.";
    }

    internal override Answer Run(Job job)
    {
        Assignment[] best = [];
        double bestValue = 0;
        bool isComplete = new Associations(job.Table, new Pacer(job.Control), Keep).VisitAll();
        return isComplete ? Answer.Proved(best) : new Answer(best, CountingBound.Of(job.Table));

        void Keep(ReadOnlySpan<Assignment> pairs, double value)
        {
            if (value > bestValue)
            {
                bestValue = value;
                best = [.. pairs];
            }
        }
    }

    /// <summary>No fewer than the allowed associations: each carrier is off, or serves one of the users that it may.</summary>
    private static double LogAllowedAssociations(Network network, Rules rules, int steps)
    {
        var users = new long[network.Cells.Length];
        for (int user = 0; user < network.Users.Length; user++)
        {
            var permit = new Permit(network, rules.Pairing, user);
            foreach (int cell in network.ServingCell[user] < 0 ? network.Gains.HeardCells(user) : [])
            {
                users[cell] += !network.IsAlwaysOn[cell] && permit.Allows(cell) ? 1 : 0;
            }
        }

        return rules.Channels * users.Sum(count => Math.Log10(1 + (count * steps)));
    }
}
