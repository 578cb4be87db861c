using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>What a search chose for one carrier.</summary>
/// <param name="Carrier">The cell and channel.</param>
/// <param name="Link">The index in the link table; -1 for off.</param>
/// <param name="Share">The share of its full power that the cell transmits.</param>
internal readonly record struct Choice(Carrier Carrier, int Link, double Share)
{
    public Assignment ToAssignment(LinkTable table) => new(table[Link].User, Carrier.Cell)
    {
        Channel = Carrier.Channel,
        Power = table.Rules.PowerControl ? Power.FromMilliwatts(Share * table.Network.CellPower[Carrier.Cell]) : null,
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

    /// <summary>Whether no set is worth more than the greater of <see cref="Value"/> and <see cref="Floor"/>.</summary>
    public bool IsProved { get; set; }

    /// <summary>Sets that are worth no more than this were not sought.</summary>
    public double Floor { get; set; }

    /// <summary>The best set's option for each group of the subproblem; -1 for a carrier that is off.</summary>
    public int[] Options { get; } = scratch.Filled(problem.GroupCount, -1);

    /// <summary>The share of its full power that each carrier of the best set uses.</summary>
    public double[] Shares { get; } = scratch.Filled(problem.CarrierCount, 1.0);

    /// <summary>A bound on the last n items of the order alone, for each n up to where the search came. It is their optimum unless a doll was cut.</summary>
    public ReadOnlySpan<double> TailBounds => tails.AsSpan(0, solved + 1);

    /// <summary>What no set exceeds, after a search without prices; null if it ended early.</summary>
    public double? Bound
    {
        get
        {
            double? swept = solved == itemCount ? tails[solved] : null;
            return IsProved ? Math.Max(Value, Floor) : swept;
        }
    }

    public void AddTail(double bound) => tails[++solved] = bound;

    /// <summary>Makes the best set the empty one again.</summary>
    public void Clear()
    {
        Value = 0;
        Options.AsSpan(0, problem.GroupCount).Fill(-1);
    }

    /// <summary>What the best set does with a carrier.</summary>
    public Choice ChoiceFor(int carrier) => new(problem.Carriers[carrier], Options[carrier] < 0 ? -1 : problem[Options[carrier]].Link, Shares[carrier]);

    /// <summary>
    /// Every carrier's choice. At their least powers links have no slack, and no later neighbourhood could add anything near them. Raising them
    /// all by one factor gives them some; half of what is possible, in dB, leaves some to their neighbours too.
    /// </summary>
    public Choice[] ChoicesWithRoom()
    {
        double boost = problem.HasPowerControl ? 1 / Math.Sqrt(Tightest()) : 1;
        var choices = new Choice[problem.CarrierCount];
        for (int carrier = 0; carrier < choices.Length; carrier++)
        {
            choices[carrier] = ChoiceFor(carrier) with { Share = Options[carrier] < 0 ? 1 : Math.Min(1, Shares[carrier] * boost) };
        }

        return choices;
    }

    public Assignment[] Assignments(LinkTable table)
    {
        var pairs = new Assignment[problem.CarrierCount - Options.AsSpan(0, problem.CarrierCount).Count(-1)];
        for (int carrier = 0, at = 0; at < pairs.Length; carrier++)
        {
            if (Options[carrier] >= 0)
            {
                pairs[at++] = ChoiceFor(carrier).ToAssignment(table);
            }
        }

        return pairs;
    }

    /// <summary>The largest share that the best set takes of a carrier's full power or of a requirement's room.</summary>
    private double Tightest()
    {
        double[] shares = [.. Enumerable.Range(0, problem.CarrierCount).Select(carrier => Options[carrier] < 0 ? 0 : Shares[carrier])];
        double tightest = shares.Max();
        for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
        {
            tightest = Math.Max(tightest, Kernels.Dot(shares, problem.Loads(problem.OptionsOf(group)[0])));
        }

        return tightest;
    }
}
