namespace CellMatch.Solvers.Exact;

/// <summary>
/// The heaviest matching of some carriers in which a carrier may go without a user. Each carrier has a lane for each of its
/// options, and a last one of no weight with a user of its own.
/// </summary>
internal sealed class OpenMatching
{
    private readonly Matching matching;
    private readonly int[] firstLane, users, chosen;
    private readonly double[] weights;
    private readonly int userCount;
    private int carrierCount;

    /// <summary>Makes room for carriers, which <see cref="Add"/> and <see cref="CloseCarrier"/> then fill.</summary>
    public OpenMatching(int carriers, int options, int userCount, Scratch scratch)
    {
        this.userCount = userCount;
        matching = new Matching(carriers, userCount + carriers, scratch);
        firstLane = scratch.Filled(carriers + 1, 0);
        chosen = scratch.Take<int>(carriers);
        users = scratch.Take<int>(options + carriers);
        weights = scratch.Take<double>(options + carriers);
    }

    public OpenMatching(Subproblem problem, Scratch scratch)
        : this(problem.CarrierCount, problem.FirstOption(problem.CarrierCount), problem.UserCount, scratch)
    {
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            foreach (ref readonly Option option in problem.OptionsOf(carrier))
            {
                Add(option.User, option.Weight);
            }

            CloseCarrier();
        }
    }

    public int LaneCount { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The lane of an option of a carrier. Requirements count as the carrier after the last.</summary>
    public static int LaneOf(int carrier, int option) => option + carrier;

    /// <summary>Gives the next carrier an option, which must be no heavier than its last.</summary>
    public void Add(int user, double weight)
    {
        users[LaneCount] = user;
        weights[LaneCount] = weight;
        LaneCount++;
    }

    public void CloseCarrier()
    {
        Add(userCount + carrierCount, 0);
        carrierCount++;
        firstLane[carrierCount] = LaneCount;
    }

    /// <summary>The lane by which a carrier goes without a user.</summary>
    public int IdleLane(int carrier) => firstLane[carrier + 1] - 1;

    /// <summary>The matching's weight; -1 if a carrier whose idle lane is dead must go without, or the run is interrupted. Each carrier must have a living lane.</summary>
    public double Solve(ReadOnlySpan<int> carriers, ReadOnlySpan<ulong> alive, RunControl? control = null)
    {
        double total = matching.Solve(new Matching.Choices(carriers, firstLane, alive, users, weights), chosen, control);
        Steps += matching.Steps;
        return total;
    }

    /// <summary>Writes what the last <see cref="Solve"/> of these carriers chose: each carrier's option, or -1.</summary>
    public void Record(ReadOnlySpan<int> carriers, Span<int> options)
    {
        options[..carrierCount].Fill(-1);
        for (int i = 0; i < carriers.Length; i++)
        {
            int carrier = carriers[i];
            options[carrier] = chosen[i] == IdleLane(carrier) ? -1 : chosen[i] - carrier;
        }
    }
}
