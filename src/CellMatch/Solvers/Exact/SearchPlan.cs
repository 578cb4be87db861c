namespace CellMatch.Solvers.Exact;

/// <summary>What the search takes or leaves at one place of its order: a slot, with a range of that slot's options.</summary>
/// <param name="Slot">The slot that it switches on.</param>
/// <param name="FirstOption">Its first and heaviest option.</param>
/// <param name="EndOption">One past its last option.</param>
/// <param name="Unit">Items of one unit exclude each other, and stand together in the order.</param>
internal readonly record struct Item(int Slot, int FirstOption, int EndOption, int Unit);

/// <summary>
/// Divides a subproblem into items and orders them. Ordinarily an item is a whole slot. But a heavy user is in reach of many
/// slots, and the bound of every cut between them would count it on both sides. So each link of a heavy user becomes an item
/// of its own, and those items form one unit.
/// </summary>
internal sealed class SearchPlan
{
    /// <summary>Ordering takes memory with the square of the items, and the search recurses once for each.</summary>
    private const int MostSplitItems = 1024;

    private readonly SweepOrder sweep = new();
    private Item[] found = [], ordered = [];
    private int[] unitOfUser = [], lastSlotOfUser = [], unitStart = [];
    private double[] shares = [], exposure = [], itemShare = [], weights = [];
    private UnitSums[] sums = [];
    private Subproblem problem = null!;
    private int count, units;
    private bool isCoupled;

    /// <summary>The items in the order of the search.</summary>
    public ReadOnlySpan<Item> Items => ordered.AsSpan(0, count);

    /// <summary>Whether some slot is spread over several items.</summary>
    public bool SplitsSlots { get; private set; }

    /// <summary>How likely a link is to be the one that its cell uses, from how much more crowded it is than the cell's least crowded.</summary>
    public static double Likelihood(double excessCrowding) => 1 / (1 + (excessCrowding * (0.6 + (0.3 * excessCrowding))));

    /// <summary>
    /// The weight from which a user counts as heavy: well above that of the middle user. Where slots must choose among users
    /// anyway, under power control or across channels, and users are the scarcer side, all of them count.
    /// </summary>
    public double HeavyWeight(Subproblem subproblem)
    {
        if ((subproblem.HasPowerControl || subproblem.Slots[0].Channel != subproblem.Slots[^1].Channel) && subproblem.UserCount <= subproblem.SlotCount)
        {
            return 0;
        }

        if (subproblem.UserWeights.IsEmpty || !subproblem.UserWeights.ContainsAnyExcept(subproblem.UserWeights[0]))
        {
            return double.PositiveInfinity;
        }

        Span<double> sorted = Buffers.Fit(ref weights, subproblem.UserCount);
        subproblem.UserWeights.CopyTo(sorted);
        sorted.Sort();
        return 1.5 * sorted[sorted.Length / 2];
    }

    /// <summary>Makes the items, in the order of their slots.</summary>
    public void Divide(Subproblem subproblem, double heavyWeight)
    {
        (problem, count, units, SplitsSlots, isCoupled) = (subproblem, 0, 0, false, false);
        Span<Item> items = Buffers.Fit(ref found, problem.OptionCount);
        Span<int> unitOf = Buffers.Filled(ref unitOfUser, problem.UserCount, -1);
        for (int slot = 0; slot < problem.SlotCount; slot++)
        {
            int option = problem.FirstOption(slot), end = problem.FirstOption(slot + 1);
            for (; option < end && problem.UserWeights[problem[option].User] >= heavyWeight; option++, SplitsSlots = true)
            {
                ref int unit = ref unitOf[problem[option].User];
                items[count++] = new Item(slot, option, option + 1, unit < 0 ? unit = units++ : unit);
            }

            if (option < end)
            {
                items[count++] = new Item(slot, option, end, units++);
            }
        }

        if (SplitsSlots && count > MostSplitItems)
        {
            Divide(subproblem, double.PositiveInfinity);
            return;
        }

        sweep.Reset(units);
        LineUp();
    }

    /// <summary>Orders the units, with an effort that is small beside a search of this many steps. Returns the steps that it took.</summary>
    public long Arrange(long searchSteps, ref RandomStream random)
    {
        const int MostPasses = 6, MostStarts = 12;
        const long LongSearch = 2_000_000;

        // Coupling only estimates what a cut costs. Blurring it gives each long try an order of its own, and some are far quicker.
        long steps = searchSteps > LongSearch ? Couple(blur: 0.6, ref random) : isCoupled ? 0 : Couple(blur: 0, ref random);
        long passes = searchSteps / (40L * (units + 1) * (units + 1));
        steps += sweep.Find((int)Math.Clamp(passes / MostPasses, 1, MostStarts), (int)Math.Min(passes, MostPasses), ref random);
        LineUp();
        return steps;
    }

    public void Reverse()
    {
        sweep.Order.Reverse();
        LineUp();
    }

    private void LineUp()
    {
        Span<int> start = Buffers.Filled(ref unitStart, units, 0);
        Span<Item> line = Buffers.Fit(ref ordered, count);
        foreach (ref readonly Item item in found.AsSpan(0, count))
        {
            start[item.Unit]++;
        }

        int total = 0;
        foreach (int unit in sweep.Order)
        {
            (start[unit], total) = (total, total + start[unit]);
        }

        foreach (ref readonly Item item in found.AsSpan(0, count))
        {
            line[start[item.Unit]++] = item;
        }

        // Within a unit the likeliest item comes last, so that the first doll to see the unit already has its best.
        for (int i = 1; SplitsSlots && isCoupled && i < count; i++)
        {
            for (int at = i; at > 0 && line[at - 1].Unit == line[at].Unit && shares[line[at - 1].FirstOption] > shares[line[at].FirstOption]; at--)
            {
                (line[at - 1], line[at]) = (line[at], line[at - 1]);
            }
        }
    }

    /// <summary>
    /// Two units are coupled by how much each one's likely options are loaded by the slots that the other is likely to switch
    /// on, and by their weights.
    /// </summary>
    private long Couple(double blur, ref RandomStream random)
    {
        Span<UnitSums> unitSums = WeighOptions();
        Span<double> exposed = Buffers.Filled(ref exposure, units * problem.Stride, 0), used = Buffers.Filled(ref itemShare, count, 0);
        Span<int> lastSlot = Buffers.Filled(ref lastSlotOfUser, problem.UserCount, -1);
        double heaviest = 0;
        for (int i = 0; i < count; i++)
        {
            var (slot, first, end, unit) = found[i];
            Span<double> row = exposed.Slice(unit * problem.Stride, problem.Stride);
            for (int option = first; option < end; option++)
            {
                double share = shares[option] / unitSums[unit].Likelihood;
                Kernels.AddClipped(problem.Loads(problem[option]), share, row);
                (used[i], unitSums[unit].Weight) = (used[i] + share, unitSums[unit].Weight + (share * problem[option].Weight));

                // Slots on different channels meet only over users.
                ref int rival = ref lastSlot[problem[option].User];
                if (rival >= 0 && problem.Slots[rival].Channel != problem.Slots[slot].Channel)
                {
                    row[rival] += share;
                }

                rival = slot;
            }

            row[slot] += used[i];
            heaviest = double.MaxNative(heaviest, unitSums[unit].Weight);
        }

        foreach (ref UnitSums sum in unitSums)
        {
            sum.Weight = Math.Sqrt(sum.Weight / heaviest) * (1 - (blur * random.NextDouble()));
        }

        for (int unit = 0; unit < units; unit++)
        {
            Span<double> coupling = sweep.Row(unit), row = exposed.Slice(unit * problem.Stride, problem.Stride);
            coupling.Clear();
            for (int i = 0; i < used.Length; i++)
            {
                coupling[found[i].Unit] += row[found[i].Slot] * used[i] * unitSums[unit].Weight * unitSums[found[i].Unit].Weight;
            }
        }

        sweep.Symmetrise();
        isCoupled = true;
        return (problem.OptionCount * (long)problem.Stride / 2) + (3L * units * count);
    }

    /// <summary>Sets each option's likelihood among its unit's, and sums them by unit.</summary>
    private Span<UnitSums> WeighOptions()
    {
        Span<UnitSums> unitSums = Buffers.Filled(ref sums, units, new UnitSums { LeastCrowding = double.PositiveInfinity });
        Span<double> crowding = Buffers.Fit(ref shares, problem.OptionCount);
        foreach (var (_, first, end, unit) in found.AsSpan(0, count))
        {
            for (int option = first; option < end; option++)
            {
                unitSums[unit].LeastCrowding = double.MinNative(unitSums[unit].LeastCrowding, crowding[option] = Kernels.ClippedSum(problem.Loads(problem[option])));
            }
        }

        foreach (var (_, first, end, unit) in found.AsSpan(0, count))
        {
            for (int option = first; option < end; option++)
            {
                double weight = problem[option].Weight / problem[first].Weight;
                unitSums[unit].Likelihood += shares[option] = Likelihood(crowding[option] - unitSums[unit].LeastCrowding) * weight * weight;
            }
        }

        return unitSums;
    }

    private struct UnitSums
    {
        public double LeastCrowding, Likelihood, Weight;
    }
}
