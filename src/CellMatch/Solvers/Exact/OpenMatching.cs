namespace CellMatch.Solvers.Exact;

/// <summary>
/// The heaviest matching of some slots in which a slot may go without a user. Each slot has a lane for each of its
/// options, and a last one of no weight with a user of its own.
/// </summary>
internal sealed class OpenMatching
{
    private readonly Matching matching;
    private readonly int[] firstLane, users, chosen;
    private readonly double[] weights;
    private readonly int userCount;
    private int slotCount;

    /// <summary>Makes room for slots, which <see cref="Add"/> and <see cref="CloseSlot"/> then fill.</summary>
    public OpenMatching(int slots, int options, int userCount, Scratch scratch)
    {
        this.userCount = userCount;
        matching = new Matching(slots, userCount + slots, scratch);
        firstLane = scratch.Filled(slots + 1, 0);
        chosen = scratch.Take<int>(slots);
        users = scratch.Take<int>(options + slots);
        weights = scratch.Take<double>(options + slots);
    }

    public OpenMatching(Subproblem problem, Scratch scratch)
        : this(problem.SlotCount, problem.FirstOption(problem.SlotCount), problem.UserCount, scratch)
    {
        for (int slot = 0; slot < problem.SlotCount; slot++)
        {
            foreach (ref readonly Option option in problem.OptionsOf(slot))
            {
                Add(option.User, option.Weight);
            }

            CloseSlot();
        }
    }

    public int LaneCount { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The lane of an option of a slot. Requirements count as the slot after the last.</summary>
    public static int LaneOf(int slot, int option) => option + slot;

    /// <summary>Gives the next slot an option, which must be no heavier than its last.</summary>
    public void Add(int user, double weight)
    {
        users[LaneCount] = user;
        weights[LaneCount] = weight;
        LaneCount++;
    }

    public void CloseSlot()
    {
        Add(userCount + slotCount, 0);
        slotCount++;
        firstLane[slotCount] = LaneCount;
    }

    /// <summary>The lane by which a slot goes without a user.</summary>
    public int IdleLane(int slot) => firstLane[slot + 1] - 1;

    /// <summary>The matching's weight; -1 if a slot whose idle lane is dead must go without, or the run is interrupted. Each slot must have a living lane.</summary>
    public double Solve(ReadOnlySpan<int> slots, ReadOnlySpan<ulong> alive, RunControl? control = null)
    {
        double total = matching.Solve(new Matching.Choices(slots, firstLane, alive, users, weights), chosen, control);
        Steps += matching.Steps;
        return total;
    }

    /// <summary>Writes what the last <see cref="Solve"/> of these slots chose: each slot's option, or -1.</summary>
    public void Record(ReadOnlySpan<int> slots, Span<int> options)
    {
        options[..slotCount].Fill(-1);
        for (int i = 0; i < slots.Length; i++)
        {
            int slot = slots[i];
            options[slot] = chosen[i] == IdleLane(slot) ? -1 : chosen[i] - slot;
        }
    }
}
