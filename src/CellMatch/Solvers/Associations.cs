using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>Told of a feasible association and its objective. The pairs are good only until it returns.</summary>
internal delegate void AssociationVisitor(ReadOnlySpan<Assignment> pairs, double value);

/// <summary>
/// Visits every feasible association of a network. It asks the verifier about each and uses none of the table's links. It does not
/// extend an infeasible association, since adding a pair mends nothing.
/// </summary>
internal sealed class Associations(LinkTable table, Pacer pacer, AssociationVisitor visit)
{
    private readonly Assignment[] chosen = new Assignment[table.UserCount];
    private readonly double[] targets = new double[table.UserCount];
    private readonly Permit[] permits = [.. Enumerable.Range(0, table.UserCount).Select(user => new Permit(table.Network, table.Rules.Pairing, user))];
    private readonly bool[] taken = new bool[table.UserCount];

    /// <summary>Under power control each step of a table calls for other powers. Otherwise a pair has one target, its threshold.</summary>
    public static ReadOnlySpan<double> StepsToTry(Rules rules) => rules is { PowerControl: true, Rate.IsShannon: false } ? rules.Rate.StepSinrs : [0];

    /// <summary>Keeps a user out of every association.</summary>
    public void LeaveOut(int user) => taken[user] = true;

    /// <summary>False if interrupted.</summary>
    public bool VisitAll() => Extend(0, 0);

    /// <summary>Tries every pair on the carriers (a cell on a channel) from the given one on.</summary>
    private bool Extend(int size, int firstCarrier)
    {
        Network network = table.Network;
        for (int carrier = firstCarrier; carrier < table.CellCount * table.Rules.Channels; carrier++)
        {
            var (channel, cell) = Math.DivRem(carrier, table.CellCount);
            for (int user = 0; !network.IsAlwaysOn[cell] && user < table.UserCount; user++)
            {
                if (taken[user] || network.ServingCell[user] >= 0 || !permits[user].Allows(cell))
                {
                    continue;
                }

                chosen[size] = new Assignment(user, cell) { Channel = channel };
                taken[user] = true;
                if (!TryLastPair(size + 1, carrier))
                {
                    return false;
                }

                taken[user] = false;
            }
        }

        return true;
    }

    /// <summary>Tries the pair last chosen at each target, and what can follow it.</summary>
    private bool TryLastPair(int size, int carrier)
    {
        Span<Assignment> pairs = chosen.AsSpan(0, size);
        foreach (double step in StepsToTry(table.Rules))
        {
            targets[size - 1] = Math.Max(step, table.Network.UserThreshold[pairs[^1].User]);
            if (pacer.Tick(table.UserCount + (20L * table.CellCount)))
            {
                return false;
            }

            if ((table.Rules.PowerControl && !LeastPowers.TrySet(table, pairs, targets)) || !Verifier.Passes(table.Network, pairs, table.Rules, out double value))
            {
                break;
            }

            visit(pairs, value);
            if (!Extend(size, carrier + 1))
            {
                return false;
            }
        }

        return true;
    }
}
