using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Slots;

/// <summary>
/// Local search for a short frame of equal slots. It takes a slot away, and the users that are then short push their way into the
/// others, at the cost of those that they evict. A user weighs more each time that it is evicted, so the hard ones end up
/// staying and the easy ones move. When it stalls it halves the slots, as far as the goal allows, for a finer frame.
/// </summary>
internal sealed class CoverSearch : Valuation
{
    /// <summary>A move looks at no more slots than this.</summary>
    private const int MostSlotsEachMove = 256;

    /// <summary>Slots are halved up to these sizes. Beyond the first they are halved only to tell small demands from large ones.</summary>
    private const int MostSlots = 256, MostSlotsForDemands = 8192, MostActiveLinks = 1_000_000;

    /// <summary>Moves without a shorter frame, for each active link, after which the slots are halved.</summary>
    private const int MovesBeforeHalving = 30;

    /// <summary>The same, after which the search starts again from its best frame; and how often in a row it does so.</summary>
    private const int MovesBeforeRestart = 1000, MostRestarts = 40;

    /// <summary>Slots are halved early while rounding the claims up to whole slots adds more than this share.</summary>
    private const double MostRounding = 0.04;

    /// <summary>A repair is easy below this multiple of the work of recording a frame. A batch takes at most one slot in so many.</summary>
    private const int EasyRepair = 4, SlotsEachDropped = 16;

    private const int MovesEachTurn = 16;

    /// <summary>A user weighs 1 more than its evictions to this power.</summary>
    private const double WeightExponent = 1.2;

    /// <summary>The hardness is passed on after this much work for each user.</summary>
    private const long StepsEachUserBetweenNotes = 1000;

    private const long RecordingStepsEachActiveLink = 200;

    private readonly FrameState state;
    private readonly FrameProblem problem;
    private readonly Inserter inserter;
    private readonly double[] claims, needs, got, evictions, weights;
    private readonly bool isWhole;
    private readonly double leastClaim;
    private readonly Queue<int> waiting = new();
    private readonly bool[] isWaiting;
    private readonly List<OpenSlot> slots = [];
    private RandomStream random;
    private long stepsSinceNote;

    /// <summary>The last slots that met every need, and the length of each.</summary>
    private Column[] complete = [];
    private double unit;

    /// <summary>How many slots were last taken away together, and how many may be.</summary>
    private int batch, mostBatch = int.MaxValue;

    public CoverSearch(FrameState state)
    {
        this.state = state;
        problem = state.Problem;
        inserter = new Inserter(problem);
        claims = state.Goal.Claims;
        isWhole = state.Goal is ShortestGoal;
        leastClaim = problem.Users.Min(user => LengthFor(user, problem.BestRates[user]));
        needs = new double[problem.UserCount];
        got = new double[problem.UserCount];
        evictions = new double[problem.UserCount];
        weights = new double[problem.UserCount];
        isWaiting = new bool[problem.UserCount];
        random = state.NewRandom();
    }

    public static Subsolver<FrameState> Subsolver { get; } = new("cover-search", Role.Search, Run)
    {
        Applies = state => state.Goal is ShortestGoal || (!state.IsSmall && !state.SchedulesFairly),
    };

    private long ActiveLinks => complete.Sum(column => (long)column.Users.Length);

    public override double Gain(int user, double rate) => weights[user] * Math.Min(rate, needs[user] - got[user]);

    public override double Loss(int user, double rate) => weights[user] * Math.Clamp(needs[user] - got[user] + rate, 0, rate);

    public override void Note(int user, double rate)
    {
        got[user] += rate;
        if (rate < 0 && IsShort(user))
        {
            evictions[user]++;
            weights[user] = 1 + Math.Pow(evictions[user], WeightExponent);
        }

        if (IsShort(user) && !isWaiting[user])
        {
            isWaiting[user] = true;
            waiting.Enqueue(user);
        }
    }

    /// <summary>Equal slots are too coarse for a master under rates, so they only give it a start, which lasts longer the more users there are.</summary>
    private static IEnumerable<Turn> Run(FrameState state)
    {
        const long StartEachPairOfUsers = 6000;
        long users = state.Problem.Users.Length;
        long left = state.HasRateMaster ? StartEachPairOfUsers * users * users : long.MaxValue;
        foreach (long steps in new CoverSearch(state).Run(state.Start))
        {
            yield return steps;
            left -= steps;
            if (left <= 0)
            {
                yield break;
            }
        }
    }

    /// <summary>Improves on a draft that serves each user once. Yields the steps of each turn.</summary>
    private IEnumerable<long> Run(Draft first)
    {
        // The least claim times a power of two, so that halving comes to that claim exactly.
        double longest = first.Columns.Max(column => column.Users.Zip(column.Rates, LengthFor).Max());
        unit = leastClaim * Math.Pow(2, Math.Ceiling(Math.Log2(longest / leastClaim)));
        complete = first.Columns;
        for (int restarts = 0; restarts < MostRestarts;)
        {
            Column[] before = complete;
            foreach (long steps in Shorten())
            {
                yield return steps;
            }

            if (batch > 1)
            {
                // Too many slots went at once.
                mostBatch = Math.Max(1, batch / 4);
            }
            else if (CanHalve())
            {
                unit = isWhole ? Math.Ceiling(unit / 2) : unit / 2;
                complete = [.. complete, .. complete];
                mostBatch = int.MaxValue;
            }
            else
            {
                AdoptBetterDraft();
                restarts = complete.Length < before.Length ? 0 : restarts + 1;
            }
        }
    }

    /// <summary>The length that meets a user's claim at this rate.</summary>
    private double LengthFor(int user, double rate) => isWhole ? SlotLengths.WholeAtLeast(claims[user] / rate) : claims[user] / rate;

    private bool IsShort(int user) => got[user] < needs[user];

    private bool CanHalve()
    {
        int mostSlots = unit > leastClaim ? MostSlotsForDemands : MostSlots;
        return !(isWhole && unit <= 1) && 2 * complete.Length <= mostSlots && 2 * ActiveLinks <= MostActiveLinks;
    }

    /// <summary>Goes on from a shorter frame that a dive has found.</summary>
    private void AdoptBetterDraft()
    {
        Draft draft = state.Best.Draft;
        if (isWhole && unit == 1 && draft.TotalLength < complete.Length)
        {
            complete = [.. draft.Columns.SelectMany((column, at) => Enumerable.Repeat(column, (int)draft.Lengths[at]))];
        }
    }

    /// <summary>The moves in a row that may fail to complete a shorter frame. They are few while halving would gain more than they could.</summary>
    private long Patience()
    {
        long mostMoves = batch > 1 ? (long)MovesBeforeHalving * waiting.Count : long.MaxValue;
        if (!CanHalve())
        {
            return Math.Min(mostMoves, MovesBeforeRestart * ActiveLinks);
        }

        bool isCoarse = needs.Sum() * unit > (1 + MostRounding) * claims.Sum();
        return Math.Min(mostMoves, isCoarse ? ActiveLinks / 4 : MovesBeforeHalving * ActiveLinks) + MovesEachTurn;
    }

    /// <summary>Takes slots away from the last complete frame, until a repair fails.</summary>
    private IEnumerable<long> Shorten()
    {
        foreach (long steps in Restart())
        {
            yield return steps;
        }

        batch = 1;
        long? repairSteps = null;
        while (true)
        {
            foreach (long steps in Repair())
            {
                repairSteps += steps;
                yield return steps;
            }

            if (waiting.Count > 0)
            {
                yield break;
            }

            long recording = Record();
            yield return recording;
            if (slots.Count == 1)
            {
                batch = 1;
                yield break;
            }

            batch = NextBatch(wasEasy: repairSteps < EasyRepair * recording);
            DropSlots();
            repairSteps = 0;
        }
    }

    /// <summary>Moves the users that are short, until none is or its patience runs out.</summary>
    private IEnumerable<long> Repair()
    {
        for (long movesLeft = Patience(); movesLeft > 0 && waiting.Count > 0; movesLeft -= MovesEachTurn)
        {
            for (int move = 0; move < MovesEachTurn && waiting.Count > 0; move++)
            {
                Move();
            }

            long steps = inserter.TakeSteps();
            ShareHardness(steps);
            yield return steps;
        }
    }

    /// <summary>While a repair is hardly more work than recording its frame, slots go in ever larger batches.</summary>
    private int NextBatch(bool wasEasy)
    {
        int most = Math.Min(mostBatch, slots.Count / SlotsEachDropped);
        return Math.Max(1, Math.Min(wasEasy ? 2 * batch : batch / 2, most));
    }

    /// <summary>Tells the bounds now and then whom it has had to evict. A master under rates has better evidence in its prices.</summary>
    private void ShareHardness(long steps)
    {
        stepsSinceNote += steps;
        if (!state.HasRateMaster && stepsSinceNote > StepsEachUserBetweenNotes * evictions.Length)
        {
            state.Best.NoteHardness([.. evictions.Zip(state.Best.Hardness, (now, earlier) => now + (earlier / 2))]);
            stepsSinceNote = 0;
        }
    }

    private IEnumerable<long> Restart()
    {
        stepsSinceNote = 0;
        slots.Clear();
        waiting.Clear();
        Array.Clear(isWaiting);
        Array.Clear(evictions);
        Array.Clear(got);
        Array.Fill(weights, 1);
        foreach (Column column in complete)
        {
            slots.Add(inserter.Open(column));
            slots[^1].AddTo(got, 1);
            yield return inserter.TakeSteps();
        }

        foreach (int user in problem.Users)
        {
            needs[user] = problem.Rules.Rate is null ? SlotLengths.WholeAtLeast(claims[user] / unit) : claims[user] / unit;
            Note(user, 0);
        }
    }

    private long Record()
    {
        complete = [.. slots.Select(slot => slot.ToColumn())];
        double[] lengths = [.. complete.Select(_ => unit)];
        SlotLengths.Trim(claims, complete, lengths, isWhole);
        var draft = new Draft(complete, lengths);

        // Sums of rates drift, so a tiny need may seem met without any active link.
        double[] throughputs = draft.Throughputs(problem.UserCount);
        if (Array.TrueForAll(problem.Users, user => throughputs[user] > 0))
        {
            state.Best.Offer(draft);
        }

        return RecordingStepsEachActiveLink * ActiveLinks;
    }

    /// <summary>Takes away the slots that are missed least, give or take chance.</summary>
    private void DropSlots()
    {
        OpenSlot[] dropped = [.. slots.OrderBy(slot => LossOf(slot) * (1 + random.NextDouble())).Take(batch)];
        _ = slots.RemoveAll(dropped.ToHashSet().Contains);
        foreach (OpenChannel channel in dropped.SelectMany(slot => slot.Channels))
        {
            foreach (ref readonly ActiveLink activeLink in channel.ActiveLinks)
            {
                Note(activeLink.User, -activeLink.Rate);
            }
        }
    }

    private double LossOf(OpenSlot slot)
    {
        double loss = 0;
        foreach (OpenChannel channel in slot.Channels)
        {
            foreach (ref readonly ActiveLink activeLink in channel.ActiveLinks)
            {
                loss += Loss(activeLink.User, activeLink.Rate);
            }
        }

        return loss;
    }

    private void Move()
    {
        int user = waiting.Dequeue();
        isWaiting[user] = false;
        inserter.Begin(user, this, double.NegativeInfinity);
        int first = random.Next(slots.Count);
        for (int i = 0; i < Math.Min(slots.Count, MostSlotsEachMove) && !inserter.IsUnbeatable; i++)
        {
            inserter.Consider(slots[(first + i) % slots.Count]);
        }

        if (!inserter.Apply())
        {
            Note(user, 0);
        }
    }
}
