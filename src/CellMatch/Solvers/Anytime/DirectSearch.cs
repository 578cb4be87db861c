using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>Searches a small network whole, on one thread. Each try has a better order and a larger budget than the last.</summary>
internal static class DirectSearch
{
    public const string Name = "direct-search";

    private const int Growth = 6;
    private const long FirstSteps = 50_000, FirstStepsEachPairOfCarriers = 100, LastSteps = 30_000_000, LastStepsBeforePrices = 1_000_000;

    /// <summary>A guard binds once the best set takes this share of its budget.</summary>
    private const double BindingLoad = 0.8;

    /// <summary>For a network that needed a greedy answer first.</summary>
    public static Subsolver<SolveState> Subsolver { get; } = new(Name, Role.Setup, Search)
    {
        Applies = state => state.HasLinkWeights || MayComeFirst(state.Table, state.Sizes),
    };

    /// <summary>Whether it suits the rules, and the links are so few that it needs no greedy answer before it.</summary>
    public static bool MayComeFirst(LinkTable table, Sizes sizes) => !table.Rules.HasContinuousPowers && (long)table.LinkCount * table.Channels <= sizes.DirectLinks;

    /// <summary>A long search of rates needs a good answer to beat. Without a start, annealing comes first.</summary>
    public static bool Persists(Job job, Tactics tactics, bool hasLinkWeights) => tactics.HasFlag(Tactics.Prove) && (hasLinkWeights || job.Start is not null);

    /// <summary>The best set found; none if the network has too many carriers. Unless it persists, there is one try.</summary>
    public static (Assignment[] Pairs, bool IsProved) Run(Job job, int mostCarriers, bool persists, long mostSteps)
    {
        using Scratch.Loan loan = job.Scratch.Lend();
        var pacer = new Pacer(job.Control, Math.Max(mostSteps, FirstSteps));
        ReadOnlySpan<Carrier> carriers = CarriersOf(job, mostCarriers);
        foreach (Carrier carrier in carriers[..(carriers.Length / job.Table.Channels)])
        {
            job.Table.SortEssential(carrier.Cell, pacer);
        }

        if (carriers.IsEmpty || SubproblemBuilder.Build(job.Table, carriers, null, job.Scratch, pacer) is not { } problem)
        {
            job.Control.Spend(pacer.Steps);
            return ([], false);
        }

        var solver = new SubproblemSolver(problem, job.Scratch, job.Control, pacer.Steps);
        var random = new RandomStream(job.Options.Seed);
        for (long steps = FirstSteps + (FirstStepsEachPairOfCarriers * carriers.Length * carriers.Length); ; steps *= Growth)
        {
            long left = mostSteps - solver.Steps;
            solver.Arrange(steps, ref random);
            SearchResult result = solver.Solve(Math.Min(steps, left));
            bool isLast = !persists || steps * Growth > LastSteps || left <= steps;
            if (result.IsProved || isLast || job.Control.IsInterrupted || (steps * Growth > LastStepsBeforePrices && WantsPrices(problem, result, job.Control)))
            {
                job.Control.Spend(solver.Steps);
                return (result.Assignments(job.Table), result.IsProved);
            }
        }
    }

    private static IEnumerable<Turn> Search(SolveState state)
    {
        bool persists = Persists(state.Job, state.Tactics, state.HasLinkWeights);
        var (found, isProved) = Run(state.Job, state.Sizes.Direct, persists, state.Control.StepsLeft);
        state.Best.Offer(found);
        if (isProved)
        {
            _ = state.Best.Tighten(state.HasLinkWeights ? state.Table.WorthOf(found) : state.Best.ToBeat);
        }

        yield return 0;
    }

    /// <summary>Every tail assumes the whole of each user and each guard's budget, so where those are shared the search is soon hopeless.</summary>
    private static bool WantsPrices(Subproblem problem, SearchResult result, RunControl control)
    {
        bool binds = !problem.HasOneChannel;
        for (int group = problem.CarrierCount; group < problem.GroupCount && !problem.HasPowerControl; group++)
        {
            ReadOnlySpan<double> loads = problem.Loads(problem.OptionsOf(group)[0]);
            double load = 0;
            for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
            {
                load += result.Options[carrier] >= 0 ? loads[carrier] : 0;
            }

            binds |= load >= BindingLoad;
        }

        var pacer = new Pacer(null);
        binds = binds || Hubs.Heaviest(problem.Table, pacer) is not null;
        control.Spend(pacer.Steps);
        return binds;
    }

    /// <summary>Every cell with links on every channel; none if they are too many.</summary>
    public static ReadOnlySpan<Carrier> CarriersOf(Job job, int mostCarriers)
    {
        LinkTable table = job.Table;
        Carrier[] carriers = job.Scratch.Take<Carrier>(mostCarriers);
        int count = 0;
        for (int channel = 0; channel < table.Channels; channel++)
        {
            for (int cell = 0; cell < table.CellCount; cell++)
            {
                if (!table.HasLinks(cell))
                {
                    continue;
                }

                if (count == mostCarriers)
                {
                    return [];
                }

                carriers[count++] = new Carrier(cell, channel);
            }
        }

        return carriers.AsSpan(0, count);
    }
}
