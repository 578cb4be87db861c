using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>Applies <see cref="Dominance"/> to the options of the carrier that is being added to a subproblem.</summary>
internal readonly struct OptionFilter(LinkTable table, Subproblem problem, ChannelView view, Pacer pacer)
{
    /// <summary>Caps the quadratic cost of dominance on cells that thousands of users hear.</summary>
    private const int ComparisonsEachEnd = 24;

    /// <summary>Whether a kept option dominates this one, which is no heavier than any. If none does, those that it dominates go.</summary>
    public bool IsDominated(in Option option, ReadOnlySpan<double> row)
    {
        // The first options are the strongest of their weight, and the last have outlived the most rivals.
        ReadOnlySpan<Option> kept = problem.OpenGroup;
        int firstOfLast = Math.Max(ComparisonsEachEnd, kept.Length - ComparisonsEachEnd);
        for (int i = 0; i < kept.Length; i = i + 1 == ComparisonsEachEnd ? firstOfLast : i + 1)
        {
            if (Dominates(kept[i], problem.Loads(kept[i]), option, row))
            {
                return true;
            }
        }

        for (int i = kept.Length - 1; i >= Math.Max(0, kept.Length - ComparisonsEachEnd) && kept[i].Weight == option.Weight; i--)
        {
            if (Dominates(option, row, kept[i], problem.Loads(kept[i])))
            {
                problem.RemoveFromOpenGroup(i);
            }
        }

        return false;
    }

    private bool Dominates(in Option strong, ReadOnlySpan<double> strongLoads, in Option weak, ReadOnlySpan<double> weakLoads)
    {
        pacer.Count(4 + (problem.Stride / 4));
        if (problem.HasPowerControl)
        {
            return !table.HasSharedUsers && Dominance.DominatesAtEveryPower(strongLoads, strong.Floor, weakLoads, weak.Floor);
        }

        return Dominance.Dominates(strongLoads, weakLoads) && !(table.HasSharedUsers && MayLoseItsUser(table[strong.Link], strongLoads, weakLoads));
    }

    /// <summary>Whether a carrier that both options stand could hold a link to the strong option's user in spite of its signal.</summary>
    private bool MayLoseItsUser(in Link strong, ReadOnlySpan<double> strongLoads, ReadOnlySpan<double> weakLoads)
    {
        LinkCondition condition = table.Condition;
        ReadOnlySpan<double> powers = view.Received(strong.User);
        double factor = LinkCondition.CeilingFactor(table.Rules.LeastSinr(table.Network.UserThreshold[strong.User]));
        for (int carrier = view.FirstCarrier; carrier < view.EndCarrier; carrier++)
        {
            double ceiling = powers[carrier] * factor;
            if (weakLoads[carrier] <= 1 && strongLoads[carrier] is > 0 and <= 1 && condition.Holds(ceiling, 0, condition.Load(ceiling, strong.Signal)))
            {
                return true;
            }
        }

        return false;
    }
}
