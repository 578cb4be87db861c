using CellMatch.Solvers.Annealing;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Annealing as a slot's first answer, and as one of its searches. It cools again and again, each time from the best set and for longer than
/// the last, so that it has a good answer whenever it is stopped.
/// </summary>
internal static class SlotAnnealing
{
    /// <summary>The sweeps of a first answer's first run, and the factor by which they grow.</summary>
    private const double FirstSweeps = 12, Growth = 2.5;

    /// <summary>See <see cref="CellAnnealer.Anneal"/>. As a search it draws each run's heat from the first up to the second.</summary>
    private const double Heat = 0.2, MostHeat = 0.7;

    /// <summary>As a search its runs begin with this many sweeps, grow by this factor, and end after this many in a row without a gain.</summary>
    private const double SearchSweeps = 200, SearchGrowth = 1.05, Patience = 40;

    /// <summary>A first answer gets runs of up to this many sweeps, and up to this share of the whole solve.</summary>
    private const double MostFirstSweeps = 200, FirstShare = 0.25;

    /// <summary>Beyond this many cells it gets runs of only up to the second number, since it has one thread and the bounds have all.</summary>
    public const int ManyCells = 10_000, MostSweepsOfMany = 80;

    /// <summary>Among more cells some place always cools badly, so searching neighbourhoods gains more. Many proofs end within the steps.</summary>
    private const long MostCellsToSearch = 500, StepsBeforeSearch = 5_000_000;

    /// <summary>A run of fewer steps than this for each gain ends before any other method has a better answer or a bound, so annealing takes it all.</summary>
    private const long StepsEachGainOfShortRun = 100;

    /// <summary>The thresholds below which the greedy rule is the better first answer: 0 dB, and -7 dB where users' weights differ, which it heeds less.</summary>
    private const double LeastThreshold = 1, LeastThresholdWithWeights = 0.2;

    public static Subsolver<SolveState> Subsolver { get; } = new("annealing", Role.Search, Search)
    {
        Applies = state => state.HasLinkWeights && state.Table.Rules is { PowerControl: false, Channels: 1 }
            && state.Cells.Length <= MostCellsToSearch && HasUnequalLinks(state.Table),
        Delay = _ => StepsBeforeSearch,
    };

    /// <summary>
    /// Whether it gives the best quick answer. It serves a user only from its strongest active cell, while under a low threshold several cells can. And
    /// it uses full powers, while the least ones need the presolve.
    /// </summary>
    public static bool Suits(Network network, Rules rules) => !rules.PowerControl && (rules.Rate is not null || !HasMostlyLowThresholds(network));

    /// <summary>Charges and measures its own work. Null if the network is too large, or the run ended during the set-up.</summary>
    public static Assignment[]? FirstAnswer(Network network, SolveOptions options, Assignment[] start, RunControl control, Scratch scratch)
    {
        long before = control.StepsSpent;
        Measurement measurement = control.Measure("first-annealing");
        Assignment[]? pairs = Anneal(network, options, start, control, scratch);
        Job.FreeMemory(network, control);
        measurement.End(control.StepsSpent - before, hasAnswered: pairs?.Length > 0, hasBounded: false);
        return pairs;
    }

    private static Assignment[]? Anneal(Network network, SolveOptions options, Assignment[] start, RunControl control, Scratch scratch)
    {
        using Scratch.Loan loan = scratch.Lend();
        Pacer setUp = Pacer.ForFirstAnswer(control);
        var use = new AnnealingUse { HasFixedWorths = options.Rules is { Rate: null, Channels: 1 } };
        SlotAnnealer? annealer = Begin(network, options.Rules, use, new RandomStream(options.Seed, 10, 0), scratch, setUp);
        annealer?.StartFrom(LinksOf(start));
        annealer?.Run(network.UserWeight, sweeps: 2, heat: 0, setUp);
        bool isShort = control.ExpectedSteps < StepsEachGainOfShortRun * network.Gains.EntryCount && Suits(network, options.Rules);
        double steps = isShort ? control.StepsLeft - setUp.Steps : FirstShare * control.ExpectedSteps;
        control.Spend(setUp.Steps);
        if (annealer is null)
        {
            return null;
        }

        // A run that is cut short ends at its best set, but leaves later channels empty.
        Assignment[]? uncut = options.Rules.Channels == 1 ? null : SlotAnnealer.PairsOf(annealer.Links);
        var pacer = new Pacer(control, (long)steps);
        double mostSweeps = isShort ? double.PositiveInfinity : network.CellPower.Length > ManyCells ? MostSweepsOfMany : MostFirstSweeps;
        for (double sweeps = FirstSweeps; sweeps < mostSweeps && annealer.StepsEachSweep > 0 && !control.IsInterrupted && !pacer.Tick(0); sweeps *= Growth)
        {
            annealer.Run(network.UserWeight, (int)Math.Min(sweeps, int.MaxValue), Heat, pacer);
            uncut = uncut is null || pacer.Tick(0) ? uncut : SlotAnnealer.PairsOf(annealer.Links);
        }

        control.Spend(pacer.Steps);
        return uncut ?? SlotAnnealer.PairsOf(annealer.Links);
    }

    private static SlotAnnealer? Begin(Network network, Rules rules, AnnealingUse use, RandomStream random, Scratch scratch, Pacer pacer)
    {
        LoadMatrix? matrix = LoadMatrix.Of(network, rules, use, scratch, pacer);
        return matrix is null ? null : new SlotAnnealer(matrix, rules, random, scratch);
    }

    private static bool HasMostlyLowThresholds(Network network)
    {
        ReadOnlySpan<double> weights = network.UserWeight;
        double least = weights.IsEmpty || !weights.ContainsAnyExcept(weights[0]) ? LeastThreshold : LeastThresholdWithWeights;
        int low = 0;
        foreach (double threshold in network.UserThreshold)
        {
            low += threshold < least ? 1 : 0;
        }

        return 2 * low > weights.Length;
    }

    /// <summary>Among equal links a neighbourhood search walks freely from one best answer to the next, and needs no help.</summary>
    private static bool HasUnequalLinks(LinkTable table)
    {
        foreach (ref readonly Link link in table.Links)
        {
            if (link.Weight != table[0].Weight)
            {
                return true;
            }
        }

        return false;
    }

    private static ServedLink[] LinksOf(Assignment[] pairs)
    {
        ServedLink[] links = Array.ConvertAll(pairs, pair => new ServedLink(pair.User, pair.Cell, 1) { Channel = pair.Channel });
        if (Array.Exists(pairs, pair => pair.Channel > 0))
        {
            Array.Sort(links, (one, other) => (one.Channel, one.Cell).CompareTo((other.Channel, other.Cell)));
        }

        return links;
    }

    private static IEnumerable<Turn> Search(SolveState state)
    {
        var setUp = new Pacer(state.Control, state.Control.StepsLeft);
        SlotAnnealer? annealer = Begin(state.Job.Network, state.Table.Rules, use: default, new RandomStream(state.Job.Options.Seed, 10, 1), Scratch.None, setUp);
        yield return setUp.Steps;
        var random = new RandomStream(state.Job.Options.Seed, 10, 2);
        double sweeps = SearchSweeps;
        for (int idle = 0; annealer is not null && idle < Patience && state.WantsAnswers; idle++)
        {
            var pacer = new Pacer(state.Control, state.Control.StepsLeft);
            double before = state.Best.Value;
            annealer.StartFrom(LinksOf(state.Best.Pairs));
            annealer.Run(state.Job.Network.UserWeight, (int)sweeps, double.Lerp(Heat, MostHeat, random.NextDouble()), pacer);
            state.Best.Offer(SlotAnnealer.PairsOf(annealer.Links));
            idle = state.Best.Value > before * (1 + Solver.WeightRounding) ? -1 : idle;
            sweeps *= SearchGrowth;
            yield return pacer.Steps;
        }
    }
}
