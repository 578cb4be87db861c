using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>Cuts a <see cref="Subproblem"/> out of a link table, leaving out options that cannot hold or are never needed.</summary>
internal readonly struct SubproblemBuilder
{
    /// <summary>Caps the memory of one subproblem at about 200 MB.</summary>
    private const int MostLoads = 1 << 24;

    private readonly LinkTable table;
    private readonly ISurroundings? surroundings;
    private readonly double[]? weights;
    private readonly Scratch scratch;
    private readonly Pacer pacer;
    private readonly Subproblem problem;
    private readonly Candidate[] candidates;

    private SubproblemBuilder(LinkTable table, ReadOnlySpan<Carrier> carriers, ISurroundings? surroundings, double[]? weights, Scratch scratch, Pacer pacer)
    {
        this.table = table;
        this.weights = weights;
        this.surroundings = surroundings;
        this.scratch = scratch;
        this.pacer = pacer;
        problem = new Subproblem(table, carriers, scratch);
        int mostLinks = 0;
        foreach (Carrier carrier in carriers)
        {
            mostLinks = Math.Max(mostLinks, table.EndOfEssential(carrier.Cell) - table.FirstLink(carrier.Cell));
        }

        candidates = scratch.Take<Candidate>(mostLinks);
    }

    /// <summary>The subproblem of carriers that are grouped by channel; null if it is too large or the run was interrupted.</summary>
    public static Subproblem? Build(LinkTable table, ReadOnlySpan<Carrier> carriers, ISurroundings? surroundings, Scratch scratch, Pacer pacer)
    {
        var builder = new SubproblemBuilder(table, carriers, surroundings, null, scratch, pacer);
        return builder.AddGroups() ? builder.problem : null;
    }

    /// <summary>The same with these weights by link instead of the table's. Links of no weight are left out.</summary>
    public static Subproblem? BuildReweighted(
        LinkTable table, ReadOnlySpan<Carrier> carriers, ISurroundings? surroundings, double[] weights, Scratch scratch, Pacer pacer)
    {
        var builder = new SubproblemBuilder(table, carriers, surroundings, weights, scratch, pacer);
        return builder.AddGroups() ? builder.problem : null;
    }

    private bool AddGroups()
    {
        for (int first = 0; first < problem.CarrierCount;)
        {
            using Scratch.Loan loan = scratch.Lend();
            var view = new ChannelView(table, problem, first, surroundings, scratch, pacer);
            for (int carrier = first; carrier < view.EndCarrier; carrier++)
            {
                if (!AddCarrier(carrier, view))
                {
                    return false;
                }
            }

            if (problem.HasOneChannel)
            {
                AddRequirements(view);
            }

            first = view.EndCarrier;
        }

        // Requirements follow all carriers, so several channels take a second pass.
        for (int first = 0; !problem.HasOneChannel && first < problem.CarrierCount;)
        {
            using Scratch.Loan loan = scratch.Lend();
            var view = new ChannelView(table, problem, first, surroundings, scratch, pacer);
            AddRequirements(view);
            first = view.EndCarrier;
        }

        return true;
    }

    private void AddRequirements(ChannelView view)
    {
        var writer = new RequirementWriter(table, problem, view);
        if (surroundings is not null)
        {
            surroundings.AddRequirements(writer);
            return;
        }

        foreach (ref readonly Link guard in table.Guards)
        {
            _ = writer.AddGuard(guard);
        }
    }

    private bool AddCarrier(int carrier, ChannelView view)
    {
        foreach (ref readonly Candidate candidate in CandidatesOf(problem.Carriers[carrier].Cell, view))
        {
            if (pacer.Tick(8) || (long)problem.OptionCount * problem.Stride > MostLoads)
            {
                return false;
            }

            AddOption(carrier, candidate, view);
        }

        problem.CloseGroup();
        return !pacer.Tick(0);
    }

    /// <summary>A cell's links that have weight and stand the load from outside, the heaviest first.</summary>
    private ReadOnlySpan<Candidate> CandidatesOf(int cell, ChannelView view)
    {
        int first = table.FirstLink(cell);
        int end = table.EndOfEssential(cell);
        Span<Candidate> found = candidates;
        int count = 0;
        bool isSorted = true;
        for (int index = first; index < end && !pacer.Tick(4); index++)
        {
            double weight = weights is null ? table[index].Weight : weights[index];
            double outside = weight > 0 ? view.OutsideLoadOnOption(table[index]) : double.PositiveInfinity;
            if (outside <= table[index].Budget)
            {
                isSorted &= count == 0 || found[count - 1].Weight >= weight;
                found[count++] = new Candidate(weight, index, outside);
            }
        }

        if (!isSorted)
        {
            found[..count].Sort();
            pacer.CountSort(count);
        }

        return found[..count];
    }

    private void AddOption(int carrier, in Candidate candidate, ChannelView view)
    {
        ref readonly Link link = ref table[candidate.Link];
        Span<double> row = problem.NextRow();
        view.WriteLoads(link, Subproblem.RoomOf(table, link, candidate.Outside), row);
        row[carrier] = 0;
        double floor = Subproblem.FloorOf(table, link, candidate.Outside);

        // Across channels a cover is of no use, since another carrier may have taken its user. Under Shannon rates it may be worth less.
        var filter = new OptionFilter(table, problem, view, pacer);
        if (!problem.HasOneChannel || problem.HasShannonRates || !filter.IsDominated(new Option(candidate.Link, -1, -1, candidate.Weight, floor), row))
        {
            problem.Add(candidate.Link, problem.Users.FindOrAdd(link.User), candidate.Weight, floor);
        }
    }

    /// <summary>The heavier first, then in the table's order.</summary>
    private readonly record struct Candidate(double Weight, int Link, double Outside) : IComparable<Candidate>
    {
        public int CompareTo(Candidate other) => Weight == other.Weight ? Link - other.Link : other.Weight.CompareTo(Weight);
    }
}
