namespace CellMatch.Solvers.Exact;

/// <summary>
/// Orders units so that every cut of the order severs little coupling. The search bounds what lies after a cut by its optimum
/// with all before it silent, so its size grows exponentially with what the cuts sever: on 100 cells a good order is worth
/// several orders of magnitude. Any order gives the same optimum.
/// </summary>
internal sealed class SweepOrder
{
    /// <summary>Keeps the degree of a unit that disturbs nobody above 0.</summary>
    private const double LeastDegree = 1e-9;

    /// <summary>A move that gains less than this may be rounding.</summary>
    private const double LeastGain = 1e-6;

    private readonly int count;
    private readonly double[] coupling, degree, work, cut;
    private readonly int[] order, trial;
    private long steps;

    /// <summary>Starts with the units in their own order.</summary>
    public SweepOrder(int units, Scratch scratch)
    {
        count = units;
        coupling = scratch.Take<double>(units * units);
        degree = scratch.Take<double>(units);
        work = scratch.Take<double>(units + 1);
        cut = scratch.Take<double>(units + 1);
        order = scratch.Take<int>(units);
        trial = scratch.Take<int>(units);
        for (int unit = 0; unit < units; unit++)
        {
            order[unit] = unit;
        }
    }

    public Span<int> Order => order.AsSpan(0, count);

    /// <summary>How much each unit disturbs this one, for the caller to fill before <see cref="Symmetrise"/>.</summary>
    public Span<double> Row(int unit) => coupling.AsSpan(unit * count, count);

    public void Symmetrise()
    {
        Span<double> degrees = degree.AsSpan(0, count);
        degrees.Fill(LeastDegree);
        for (int unit = 0; unit < count; unit++)
        {
            Span<double> row = Row(unit);
            row[unit] = 0;
            for (int other = 0; other < unit; other++)
            {
                ref double mirrored = ref coupling[(other * count) + unit];
                double both = row[other] + mirrored;
                row[other] = both;
                mirrored = both;
                degrees[other] += both;
                degrees[unit] += both;
            }
        }
    }

    /// <summary>Grows an order from each of several random units, refines each by some passes, and keeps the best. Returns its steps.</summary>
    public long Find(int starts, int passes, ref RandomStream random)
    {
        Span<int> candidate = trial.AsSpan(0, count);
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
        Span<double> taken = work.AsSpan(0, count);
        ReadOnlySpan<double> degrees = degree;
        taken.Clear();
        (units[0], units[first]) = (units[first], units[0]);
        for (int size = 1; size < units.Length; size++)
        {
            ReadOnlySpan<double> row = Row(units[size - 1]);
            int next = size;
            long most = -1;
            for (int i = size; i < units.Length; i++)
            {
                int unit = units[i];
                taken[unit] += row[unit];
                double share = taken[unit] / degrees[unit];

                // Shares of 0 or more rank as their bits do, and whole numbers are chosen between without a branch.
                long rank = BitConverter.DoubleToInt64Bits(share);
                long isLarger = (most - rank) >> 63;
                next += (i - next) & (int)isLarger;
                most += (rank - most) & isLarger;
            }

            (units[size], units[next]) = (units[next], units[size]);
        }

        steps += count * count;
    }

    /// <summary>Sets cut[i] to the coupling between the first i units and the rest, and returns the sum of their squares.</summary>
    private double MeasureCuts(ReadOnlySpan<int> units)
    {
        Span<double> cuts = cut;
        cuts[0] = 0;
        double cost = 0;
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
        bool changed = false;
        for (int from = 0; from < units.Length; from++)
        {
            int to = BestPlace(units, from);
            if (to != from)
            {
                Move(units, from, to);
                changed = true;
            }
        }

        steps += 3 * count * count;
        return changed;
    }

    /// <summary>Also leaves in <see cref="work"/> what each cut becomes if the unit passes it.</summary>
    private int BestPlace(ReadOnlySpan<int> units, int from)
    {
        ReadOnlySpan<double> cuts = cut;
        ReadOnlySpan<double> row = Row(units[from]);
        Span<double> moved = work;
        double own = degree[units[from]];
        double behind = (cuts[from] + own - cuts[from + 1]) / 2;
        int best = from;
        double bestGain = LeastGain;

        // Moving later takes the unit out of each cut that it passes.
        double gain = 0;
        double passed = behind;
        for (int to = from + 1; to < units.Length; to++)
        {
            passed += row[units[to]];
            moved[to] = cuts[to + 1] - own + (2 * passed);
            gain += (cuts[to] * cuts[to]) - (moved[to] * moved[to]);
            if (gain > bestGain)
            {
                best = to;
                bestGain = gain;
            }
        }

        // Moving earlier puts it in.
        gain = 0;
        passed = behind;
        for (int to = from - 1; to >= 0; to--)
        {
            passed -= row[units[to]];
            moved[to + 1] = cuts[to] + own - (2 * passed);
            gain += (cuts[to + 1] * cuts[to + 1]) - (moved[to + 1] * moved[to + 1]);
            if (gain > bestGain)
            {
                best = to;
                bestGain = gain;
            }
        }

        return best;
    }

    private void Move(Span<int> units, int from, int to)
    {
        Range passedCuts = (Math.Min(from, to) + 1)..(Math.Max(from, to) + 1);
        work.AsSpan(passedCuts).CopyTo(cut.AsSpan(passedCuts));
        int unit = units[from];
        if (to > from)
        {
            units[(from + 1)..(to + 1)].CopyTo(units[from..]);
        }
        else
        {
            units[to..from].CopyTo(units[(to + 1)..]);
        }

        units[to] = unit;
    }
}
