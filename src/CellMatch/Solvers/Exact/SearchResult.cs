using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>What a search chose for one slot.</summary>
/// <param name="Slot">The cell and channel.</param>
/// <param name="Link">The index in the link table; -1 for off.</param>
/// <param name="Share">The share of its full power that the cell transmits.</param>
internal readonly record struct Choice(Slot Slot, int Link, double Share)
{
    public Assignment ToAssignment(LinkTable table) => new(table[Link].User, Slot.Cell)
    {
        Channel = Slot.Channel,
        Power = table.Rules.PowerControl ? Power.FromMilliwatts(Share * table.Network.CellPower[Slot.Cell]) : null,
    };
}

/// <summary>What a search of a subproblem has found so far. It starts as the empty set.</summary>
internal sealed class SearchResult(Subproblem problem, int itemCount, Scratch scratch)
{
    private readonly int itemCount = itemCount;
    private readonly double[] tails = scratch.Filled(itemCount + 1, 0.0);
    private int solved;

    /// <summary>The value of the best set.</summary>
    public double Value { get; set; }

    public bool IsProved { get; set; }

    /// <summary>The best set's option for each group of the subproblem; -1 for a slot that is off.</summary>
    public int[] Options { get; } = scratch.Filled(problem.GroupCount, -1);

    /// <summary>The share of its full power that each slot of the best set uses.</summary>
    public double[] Shares { get; } = scratch.Filled(problem.SlotCount, 1.0);

    /// <summary>A bound on the last n items of the order alone, for each n up to where the search came. It is their optimum unless a doll was cut.</summary>
    public ReadOnlySpan<double> TailBounds => tails.AsSpan(0, solved + 1);

    /// <summary>What no set exceeds, after a search without prices; null if it ended early.</summary>
    public double? Bound
    {
        get
        {
            double? swept = solved == itemCount ? tails[solved] : null;
            return IsProved ? Value : swept;
        }
    }

    public void AddTail(double bound) => tails[++solved] = bound;

    /// <summary>Makes the best set the empty one again.</summary>
    public void Clear()
    {
        Value = 0;
        Options.AsSpan(0, problem.GroupCount).Fill(-1);
    }

    /// <summary>What the best set does with a slot.</summary>
    public Choice ChoiceFor(int slot) => new(problem.Slots[slot], Options[slot] < 0 ? -1 : problem[Options[slot]].Link, Shares[slot]);

    /// <summary>
    /// Every slot's choice. At their least powers links have no slack, and no later patch could add anything near them. Raising them
    /// all by one factor gives them some; half of what is possible, in dB, leaves some to their neighbours too.
    /// </summary>
    public Choice[] ChoicesWithRoom()
    {
        double boost = problem.HasPowerControl ? 1 / Math.Sqrt(Tightest()) : 1;
        var choices = new Choice[problem.SlotCount];
        for (int slot = 0; slot < choices.Length; slot++)
        {
            choices[slot] = ChoiceFor(slot) with { Share = Options[slot] < 0 ? 1 : Math.Min(1, Shares[slot] * boost) };
        }

        return choices;
    }

    public Assignment[] Assignments(LinkTable table)
    {
        var pairs = new Assignment[problem.SlotCount - Options.AsSpan(0, problem.SlotCount).Count(-1)];
        for (int slot = 0, at = 0; at < pairs.Length; slot++)
        {
            if (Options[slot] >= 0)
            {
                pairs[at++] = ChoiceFor(slot).ToAssignment(table);
            }
        }

        return pairs;
    }

    /// <summary>The largest share that the best set takes of a slot's full power or of a requirement's room.</summary>
    private double Tightest()
    {
        double[] shares = [.. Enumerable.Range(0, problem.SlotCount).Select(slot => Options[slot] < 0 ? 0 : Shares[slot])];
        double tightest = shares.Max();
        for (int group = problem.SlotCount; group < problem.GroupCount; group++)
        {
            tightest = Math.Max(tightest, Kernels.Dot(shares, problem.Loads(problem.OptionsOf(group)[0])));
        }

        return tightest;
    }
}
