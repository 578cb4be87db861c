namespace CellMatch.Solvers.Exact;

/// <summary>
/// Orders slots so that every cut of the order severs little interference. The search bounds the slots after a cut by their
/// optimum with those before it silent, so its size grows exponentially with what the cuts sever: on 100 cells a good order
/// is worth several orders of magnitude. Any order gives the same optimum.
/// </summary>
internal sealed class SweepOrder
{
    private double[] coupling = [], degree = [], inside = [], cut = [], crowding = [];
    private int[] order = [], trial = [], lastSlotOfUser = [];
    private int count, stride;

    /// <summary>The slots that have options, in sweep order.</summary>
    public Span<int> Slots => order.AsSpan(0, count);

    public long Steps { get; private set; }

    /// <summary>How likely a link is to be the one that its cell uses, from how much more crowded it is than the cell's least crowded.</summary>
    public static double Likelihood(double excessCrowding) => 1 / (1 + (excessCrowding * (0.6 + (0.3 * excessCrowding))));

    /// <summary>The slots as they come, for problems too small to repay ordering.</summary>
    public void Keep(Subproblem problem)
    {
        Span<int> slots = Buffers.Fit(ref order, problem.SlotCount);
        (count, Steps) = (0, 0);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (!problem.OptionsOf(slot).IsEmpty)
            {
                slots[count++] = slot;
            }
        }
    }

    /// <summary>Grows an order from each of several random slots, refines each by some passes, and keeps the best.</summary>
    public void Find(Subproblem problem, int starts, int passes, ref RandomStream random)
    {
        Keep(problem);
        if (count < 3)
        {
            return;
        }

        Couple(problem);
        Span<int> candidate = Buffers.Fit(ref trial, count);
        Slots.CopyTo(candidate);
        double least = double.PositiveInfinity;
        for (int start = 0; start < starts; start++)
        {
            // An order that grows from anywhere ends on the rim, which is where a good one begins.
            Grow(candidate, random.Next(count));
            Grow(candidate, count - 1);
            double cost = MeasureCuts(candidate);
            for (int pass = 0; pass < passes && Refine(candidate); pass++)
            {
                cost = MeasureCuts(candidate);
            }

            if (cost < least)
            {
                least = cost;
                candidate.CopyTo(Slots);
            }
        }
    }

    private Span<double> Row(int slot) => coupling.AsSpan(slot * stride, stride);

    private void Couple(Subproblem problem)
    {
        stride = problem.Stride;
        _ = Buffers.Filled(ref coupling, stride * stride, 0);
        double heaviest = 0;
        foreach (int slot in Slots)
        {
            heaviest = Math.Max(heaviest, problem.HeaviestOption(slot));
        }

        Span<int> lastSlot = Buffers.Filled(ref lastSlotOfUser, problem.UserCount, -1);
        foreach (int slot in Slots)
        {
            ReadOnlySpan<Option> options = problem.OptionsOf(slot);
            Span<double> shares = Buffers.Fit(ref crowding, options.Length);
            double least = double.PositiveInfinity, total = 0;
            for (int i = 0; i < options.Length; i++)
            {
                least = double.MinNative(least, shares[i] = Kernels.ClippedSum(problem.Loads(options[i])));
            }

            for (int i = 0; i < options.Length; i++)
            {
                total += shares[i] = Likelihood(shares[i] - least);
            }

            for (int i = 0; i < options.Length; i++)
            {
                double share = shares[i] / total * (options[i].Weight / heaviest);
                Kernels.AddClipped(problem.Loads(options[i]), share, Row(slot));

                // Slots on different channels meet only over users.
                int rival = lastSlot[options[i].User];
                if (rival >= 0 && problem.Slots[rival].Channel != problem.Slots[slot].Channel)
                {
                    Row(slot)[rival] += share;
                }

                lastSlot[options[i].User] = slot;
            }
        }

        Span<double> degrees = Buffers.Filled(ref degree, stride, 1e-9);
        ReadOnlySpan<int> slots = Slots;
        for (int i = 0; i < slots.Length; i++)
        {
            Span<double> row = Row(slots[i]);
            foreach (int other in slots[..i])
            {
                double both = coupling[(other * stride) + slots[i]] = row[other] += coupling[(other * stride) + slots[i]];
                degrees[other] += both;
                degrees[slots[i]] += both;
            }
        }

        Steps += (problem.OptionCount * (long)stride / 2) + (count * count);
    }

    /// <summary>Starts from one slot and always takes the one with the largest share of its coupling among those taken.</summary>
    private void Grow(Span<int> slots, int first)
    {
        Span<double> taken = Buffers.Filled(ref inside, stride, 0), degrees = degree;
        (slots[0], slots[first]) = (slots[first], slots[0]);
        for (int size = 1; size < slots.Length; size++)
        {
            ReadOnlySpan<double> row = Row(slots[size - 1]);
            var (next, most) = (size, -1.0);
            for (int i = size; i < slots.Length; i++)
            {
                int slot = slots[i];
                double share = (taken[slot] += row[slot]) / degrees[slot];
                if (share > most)
                {
                    (next, most) = (i, share);
                }
            }

            (slots[size], slots[next]) = (slots[next], slots[size]);
        }

        Steps += count * count;
    }

    /// <summary>Sets cut[i] to the coupling between the first i slots and the rest, and returns the sum of their squares.</summary>
    private double MeasureCuts(ReadOnlySpan<int> slots)
    {
        Span<double> cuts = Buffers.Fit(ref cut, count + 1);
        double cost = cuts[0] = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            ReadOnlySpan<double> row = Row(slots[i]);
            double behind = 0;
            foreach (int other in slots[..i])
            {
                behind += row[other];
            }

            cuts[i + 1] = cuts[i] + degree[slots[i]] - (2 * behind);
            cost += cuts[i + 1] * cuts[i + 1];
        }

        Steps += count * count / 2;
        return cost;
    }

    /// <summary>Moves each slot to the place where the squared cuts sum least. False if none moved.</summary>
    private bool Refine(Span<int> slots)
    {
        Span<double> cuts = cut, moved = Buffers.Fit(ref inside, count + 1);
        bool changed = false;
        for (int from = 0; from < slots.Length; from++)
        {
            int slot = slots[from], best = from;
            ReadOnlySpan<double> row = Row(slot);
            double behind = (cuts[from] + degree[slot] - cuts[from + 1]) / 2, gain = 0, bestGain = 1e-6, passed = behind;

            // Moving later takes the slot out of each cut that it passes; moving earlier puts it in.
            for (int to = from + 1; to < slots.Length; to++)
            {
                passed += row[slots[to]];
                moved[to] = cuts[to + 1] - degree[slot] + (2 * passed);
                gain += (cuts[to] * cuts[to]) - (moved[to] * moved[to]);
                (best, bestGain) = gain > bestGain ? (to, gain) : (best, bestGain);
            }

            (gain, passed) = (0, behind);
            for (int to = from - 1; to >= 0; to--)
            {
                passed -= row[slots[to]];
                moved[to + 1] = cuts[to] + degree[slot] - (2 * passed);
                gain += (cuts[to + 1] * cuts[to + 1]) - (moved[to + 1] * moved[to + 1]);
                (best, bestGain) = gain > bestGain ? (to, gain) : (best, bestGain);
            }

            if (best != from)
            {
                var (low, high) = (Math.Min(from, best), Math.Max(from, best));
                moved[(low + 1)..(high + 1)].CopyTo(cuts[(low + 1)..]);
                (best > from ? slots[(from + 1)..(best + 1)] : slots[best..from]).CopyTo(slots[(best > from ? from : best + 1)..]);
                slots[best] = slot;
                changed = true;
            }
        }

        Steps += 3 * count * count;
        return changed;
    }
}
