using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>Cuts a <see cref="Subproblem"/> out of a link table, leaving out options that cannot hold or are never needed.</summary>
internal sealed class SubproblemBuilder
{
    /// <summary>Caps the quadratic cost of dominance on cells that thousands of users hear.</summary>
    private const int MostComparisons = 48;

    /// <summary>Caps the memory of one subproblem at about 200 MB.</summary>
    private const int MostLoads = 1 << 24;

    private readonly Subproblem problem = new();
    private LinkTable table = null!;
    private ISurroundings? surroundings;
    private LinkCondition condition;
    private Pacer pacer;

    // The channel in hand: its slots, each cell's column, and what each user met so far receives from them.
    private int channel, firstSlot, endSlot, visit, build, rowsEnd;
    private int[] columnOf = [];
    private Listener[] listeners = [];
    private double[] received = [];

    public long Steps => pacer.Steps;

    /// <summary>Builds the subproblem of slots that are grouped by channel. It is valid until the next call; null if it is too large or the run was interrupted.</summary>
    public Subproblem? Build(LinkTable links, ReadOnlySpan<Slot> slots, ISurroundings? around, RunControl control)
    {
        (table, surroundings, condition, pacer) = (links, around, links.Condition, new Pacer(control));
        if (listeners.Length < table.UserCount || columnOf.Length < table.CellCount || visit > int.MaxValue / 2)
        {
            (listeners, columnOf, visit, build) = (new Listener[table.UserCount], new int[table.CellCount], 0, 0);
        }

        build++;
        problem.Reset(slots, table.Rules.PowerControl);
        bool oneChannel = slots.IsEmpty || slots[0].Channel == slots[^1].Channel, running = true;
        problem.NeedsMatching = table.HasSharedUsers || !oneChannel;
        for (endSlot = 0; endSlot < slots.Length; Leave())
        {
            Enter();
            for (int slot = firstSlot; slot < endSlot && running; slot++)
            {
                running = AddSlot(slot, canDominate: oneChannel);
            }

            if (running && oneChannel)
            {
                AddRequirements();
            }
        }

        // Requirements follow all slots, so several channels take a second pass.
        for (endSlot = 0; running && !oneChannel && endSlot < slots.Length; Leave())
        {
            Enter();
            AddRequirements();
        }

        return running ? problem : null;
    }

    /// <summary>Adds an option to the open requirement. True if it holds whatever the slots do, which makes the requirement needless.</summary>
    /// <param name="link">The frozen link or guard.</param>
    /// <param name="index">Its index in the link table; -1 for a guard.</param>
    /// <param name="share">The share of its full power that the link's cell transmits.</param>
    public bool OfferAlternative(in Link link, int index, double share = 1)
    {
        double room = table.Room(link, share) - (surroundings is null ? 0 : table.LoadOn(link, surroundings.Transmit(channel)));
        _ = pacer.Tick(surroundings is null ? 0 : RowCost(link.User));
        if (room < 0 && !problem.OpenGroup.IsEmpty)
        {
            return false;
        }

        // The first alternative is the one that holds now, so only rounding can make its room negative.
        Span<double> row = problem.NextRow();
        WriteLoads(link, Math.Max(room, LinkTable.LeastBudget), row);
        if (Kernels.ClippedSum(row) < 1)
        {
            return true;
        }

        problem.Add(index, -1, 0);
        return false;
    }

    /// <summary>Ends the open requirement, and says whether it was kept.</summary>
    public bool EndRequirement(bool isNeedless)
    {
        if (isNeedless)
        {
            problem.DiscardOpenGroup();
        }
        else
        {
            problem.CloseGroup();
        }

        return !isNeedless;
    }

    private void Enter()
    {
        ReadOnlySpan<Slot> slots = problem.Slots;
        (firstSlot, channel, rowsEnd) = (endSlot, slots[endSlot].Channel, 0);
        visit++;
        for (; endSlot < slots.Length && slots[endSlot].Channel == channel; endSlot++)
        {
            columnOf[slots[endSlot].Cell] = endSlot + 1;
        }
    }

    private void Leave()
    {
        foreach (Slot slot in problem.Slots[firstSlot..endSlot])
        {
            columnOf[slot.Cell] = 0;
        }
    }

    private void AddRequirements()
    {
        if (surroundings is not null)
        {
            surroundings.AddRequirements(this, channel);
            return;
        }

        foreach (ref readonly Link guard in table.Guards)
        {
            _ = EndRequirement(OfferAlternative(guard, -1));
        }
    }

    private bool AddSlot(int slot, bool canDominate)
    {
        int cell = problem.Slots[slot].Cell;
        for (int index = table.FirstLink(cell); index < table.EndOfEssential(cell); index++)
        {
            ref readonly Link link = ref table[index];
            if (pacer.Tick(8) || (long)problem.OptionCount * problem.Stride > MostLoads)
            {
                return false;
            }

            double outside = surroundings is null ? 0 : surroundings.IsAvailable(link, channel) ? OutsideLoad(link) : double.PositiveInfinity;
            if (outside > link.Budget)
            {
                continue;
            }

            Span<double> row = problem.NextRow();
            WriteLoads(link, problem.HasPowerControl ? link.Ceiling / (1 + LeastPowers.Margin) : Math.Max(link.Budget - outside, LinkTable.LeastBudget), row);
            row[slot] = 0;
            double floor = problem.HasPowerControl ? (table.Floor(link.User) + outside) * (1 + LeastPowers.Margin) / link.Ceiling : 0;
            if (!canDominate || !IsDominated(link, floor, row))
            {
                ref Listener listener = ref listeners[link.User];
                if (listener.Build != build)
                {
                    (listener.Build, listener.Number) = (build, problem.AddUser(table.Network.UserWeight[link.User]));
                }

                problem.Add(index, listener.Number, link.Weight, floor);
            }
        }

        problem.CloseGroup();
        return true;
    }

    /// <summary>Whether a kept option covers this one. If none does, those that it covers go.</summary>
    private bool IsDominated(in Link link, double floor, ReadOnlySpan<double> row)
    {
        ReadOnlySpan<Option> kept = problem.OpenGroup;
        int count = Math.Min(kept.Length, MostComparisons);
        for (int i = 0; i < count && kept[i].Weight >= link.Weight; i++)
        {
            if (kept[i].Floor <= floor && Covers(table[kept[i].Link], problem.Loads(kept[i]), row))
            {
                return true;
            }
        }

        for (int i = count - 1; i >= 0 && kept[i].Weight <= link.Weight; i--)
        {
            if (floor <= kept[i].Floor && Covers(link, row, problem.Loads(kept[i])))
            {
                problem.RemoveFromOpenGroup(i);
            }
        }

        return false;
    }

    private bool Covers(in Link strong, ReadOnlySpan<double> strongLoads, ReadOnlySpan<double> weakLoads)
    {
        _ = pacer.Tick(4 + (problem.Stride / 4));
        if (problem.HasPowerControl)
        {
            return !table.HasSharedUsers && Dominance.CoversAtEveryPower(strongLoads, weakLoads);
        }

        return Dominance.Covers(strongLoads, weakLoads) && !(table.HasSharedUsers && MayLoseItsUser(strong, strongLoads, weakLoads));
    }

    /// <summary>Whether a slot that both options stand could hold a link to the strong option's user in spite of its signal.</summary>
    private bool MayLoseItsUser(in Link strong, ReadOnlySpan<double> strongLoads, ReadOnlySpan<double> weakLoads)
    {
        ReadOnlySpan<double> powers = Hear(strong.User);
        double factor = LinkCondition.CeilingFactor(table.Network.UserThreshold[strong.User]);
        for (int slot = firstSlot; slot < endSlot; slot++)
        {
            double ceiling = powers[slot] * factor;
            if (weakLoads[slot] <= 1 && strongLoads[slot] is > 0 and <= 1 && condition.Holds(ceiling, 0, condition.Load(ceiling, strong.Signal)))
            {
                return true;
            }
        }

        return false;
    }

    private void WriteLoads(in Link link, double room, Span<double> row)
    {
        _ = pacer.Tick(4 + (condition.IsFading ? 4 * row.Length : row.Length / 4));
        Subproblem.ToLoads(condition, link.Ceiling, room, problem.HasPowerControl ? 1e150 : Subproblem.Fatal, Hear(link.User), row);
    }

    /// <summary>With known gains all of a user's links into the patch bear the same load from outside, so it is summed once.</summary>
    private double OutsideLoad(in Link link)
    {
        ref Listener listener = ref listeners[link.User];
        if (listener.OutsideVisit != visit || condition.IsFading)
        {
            (listener.OutsideVisit, listener.Outside) = (visit, table.LoadOn(link, surroundings!.Transmit(channel)));
            _ = pacer.Tick(RowCost(link.User));
        }

        return listener.Outside;
    }

    private int RowCost(int user)
    {
        int heard = table.Network.Gains.HeardCells(user).Length;
        return 20 + (condition.IsFading ? 4 * heard : heard == table.CellCount ? heard / 3 : 2 * heard);
    }

    /// <summary>What a user receives from each slot of the channel in hand, at full power.</summary>
    private ReadOnlySpan<double> Hear(int user)
    {
        ref Listener listener = ref listeners[user];
        if (listener.RowVisit == visit)
        {
            return received.AsSpan(listener.Row, problem.Stride);
        }

        (listener.RowVisit, listener.Row) = (visit, rowsEnd);
        Buffers.Reserve(ref received, rowsEnd += problem.Stride);
        Span<double> row = received.AsSpan(listener.Row, problem.Stride);
        row.Clear();
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(user), power = table.Network.CellPower;
        if (heard.Length == table.CellCount)
        {
            ReadOnlySpan<Slot> slots = problem.Slots[..endSlot];
            for (int slot = firstSlot; slot < slots.Length; slot++)
            {
                row[slot] = power[slots[slot].Cell] * gains[slots[slot].Cell];
            }
        }
        else
        {
            for (int i = 0; i < heard.Length; i++)
            {
                if (columnOf[heard[i]] > 0)
                {
                    row[columnOf[heard[i]] - 1] = power[heard[i]] * gains[i];
                }
            }
        }

        _ = pacer.Tick(10 + (2 * (heard.Length == table.CellCount ? row.Length : heard.Length)));
        return row;
    }

    /// <summary>What is known of a user. Each part counts only while its stamp is the current one, which saves clearing.</summary>
    private struct Listener
    {
        public int Build, Number, RowVisit, Row, OutsideVisit;
        public double Outside;
    }
}
