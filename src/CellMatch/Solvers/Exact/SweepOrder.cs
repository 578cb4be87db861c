namespace CellMatch.Solvers.Exact;

/// <summary>
/// Orders units so that every cut of the order severs little coupling. The search bounds what lies after a cut by its optimum
/// with all before it silent, so its size grows exponentially with what the cuts sever: on 100 cells a good order is worth
/// several orders of magnitude. Any order gives the same optimum.
/// </summary>
internal sealed class SweepOrder
{
    private double[] coupling = [], degree = [], inside = [], cut = [];
    private int[] order = [], trial = [];
    private int count;
    private long steps;

    public Span<int> Order => order.AsSpan(0, count);

    /// <summary>Starts over with this many units in their own order.</summary>
    public void Reset(int units)
    {
        Span<int> all = Buffers.Fit(ref order, count = units);
        for (int unit = 0; unit < all.Length; unit++)
        {
            all[unit] = unit;
        }
    }

    /// <summary>How much each unit disturbs this one, for the caller to fill before <see cref="Symmetrise"/>.</summary>
    public Span<double> Row(int unit) => Buffers.Fit(ref coupling, count * count).Slice(unit * count, count);

    public void Symmetrise()
    {
        Span<double> degrees = Buffers.Filled(ref degree, count, 1e-9);
        for (int unit = 0; unit < count; unit++)
        {
            Span<double> row = Row(unit);
            row[unit] = 0;
            for (int other = 0; other < unit; other++)
            {
                double both = coupling[(other * count) + unit] = row[other] += coupling[(other * count) + unit];
                degrees[other] += both;
                degrees[unit] += both;
            }
        }
    }

    /// <summary>Grows an order from each of several random units, refines each by some passes, and keeps the best. Returns its steps.</summary>
    public long Find(int starts, int passes, ref RandomStream random)
    {
        Span<int> candidate = Buffers.Fit(ref trial, count);
        Order.CopyTo(candidate);
        double least = double.PositiveInfinity;
        steps = 0;
        for (int start = 0; start < starts && count > 2; start++)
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
                candidate.CopyTo(Order);
            }
        }

        return steps;
    }

    /// <summary>Starts from one unit and always takes the one with the largest share of its coupling among those taken.</summary>
    private void Grow(Span<int> units, int first)
    {
        Span<double> taken = Buffers.Filled(ref inside, count, 0), degrees = degree;
        (units[0], units[first]) = (units[first], units[0]);
        for (int size = 1; size < units.Length; size++)
        {
            ReadOnlySpan<double> row = Row(units[size - 1]);
            var (next, most) = (size, -1.0);
            for (int i = size; i < units.Length; i++)
            {
                int unit = units[i];
                double share = (taken[unit] += row[unit]) / degrees[unit];
                if (share > most)
                {
                    (next, most) = (i, share);
                }
            }

            (units[size], units[next]) = (units[next], units[size]);
        }

        steps += count * count;
    }

    /// <summary>Sets cut[i] to the coupling between the first i units and the rest, and returns the sum of their squares.</summary>
    private double MeasureCuts(ReadOnlySpan<int> units)
    {
        Span<double> cuts = Buffers.Fit(ref cut, count + 1);
        double cost = cuts[0] = 0;
        for (int i = 0; i < units.Length; i++)
        {
            ReadOnlySpan<double> row = Row(units[i]);
            double behind = 0;
            foreach (int other in units[..i])
            {
                behind += row[other];
            }

            cuts[i + 1] = cuts[i] + degree[units[i]] - (2 * behind);
            cost += cuts[i + 1] * cuts[i + 1];
        }

        steps += count * count / 2;
        return cost;
    }

    /// <summary>Moves each unit to the place where the squared cuts sum least. False if none moved.</summary>
    private bool Refine(Span<int> units)
    {
        Span<double> cuts = cut, moved = Buffers.Fit(ref inside, count + 1);
        bool changed = false;
        for (int from = 0; from < units.Length; from++)
        {
            int unit = units[from], best = from;
            ReadOnlySpan<double> row = Row(unit);
            double behind = (cuts[from] + degree[unit] - cuts[from + 1]) / 2, gain = 0, bestGain = 1e-6, passed = behind;

            // Moving later takes the unit out of each cut that it passes; moving earlier puts it in.
            for (int to = from + 1; to < units.Length; to++)
            {
                passed += row[units[to]];
                moved[to] = cuts[to + 1] - degree[unit] + (2 * passed);
                gain += (cuts[to] * cuts[to]) - (moved[to] * moved[to]);
                (best, bestGain) = gain > bestGain ? (to, gain) : (best, bestGain);
            }

            (gain, passed) = (0, behind);
            for (int to = from - 1; to >= 0; to--)
            {
                passed -= row[units[to]];
                moved[to + 1] = cuts[to] + degree[unit] - (2 * passed);
                gain += (cuts[to + 1] * cuts[to + 1]) - (moved[to + 1] * moved[to + 1]);
                (best, bestGain) = gain > bestGain ? (to, gain) : (best, bestGain);
            }

            if (best != from)
            {
                var (low, high) = (Math.Min(from, best), Math.Max(from, best));
                moved[(low + 1)..(high + 1)].CopyTo(cuts[(low + 1)..]);
                (best > from ? units[(from + 1)..(best + 1)] : units[best..from]).CopyTo(units[(best > from ? from : best + 1)..]);
                units[best] = unit;
                changed = true;
            }
        }

        steps += 3 * count * count;
        return changed;
    }
}
