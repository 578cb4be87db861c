using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Branch and bound over sets of carriers, as a Russian-doll search. It solves the last item of the order, then the last two,
/// and so on. Switching a carrier off harms no link, so whatever the items from some place on add to a set is at most their
/// optimum alone, which an earlier doll has found. With <see cref="CarrierPrices"/> the dolls maximise value less cost, for which
/// the same holds, and one last pass uses them to find the best value.
/// </summary>
/// <remarks>
/// A doll that outlasts its share of steps is taken to be worth all that it could be, which is still a bound. Later dolls seek only
/// sets above that bound, so one of them may prove it exact again.
///
/// The last few dolls take most of the work, since each is nearly the whole problem. Given a value in hand they are left out: the items before
/// them get dolls of their own, the two bounds add up, and one last pass seeks only sets above that value.
/// </remarks>
internal sealed class DollSearch<TState>
    where TState : struct, ISearchState
{
    /// <summary>
    /// Each doll takes a set for no better if it gains less than this share times the dolls so far, and its tail is raised by as much.
    /// So ties are cut in spite of rounding, and what all dolls together overlook is only what the last one may.
    /// </summary>
    private const double ToleranceEachDoll = Solver.WeightRounding / (2 * Items.Most);
    private const int StepsEachVisit = 6;

    /// <summary>The share of a value in hand that the dolls leave to the head.</summary>
    private const double HeadShare = 0.17;

    private readonly Subproblem problem;
    private readonly SearchPlan plan;
    private readonly SearchResult result;
    private readonly CarrierPrices? prices;
    private readonly Scratch scratch;
    private readonly Place[] places;
    private readonly int count;
    private TState state;
    private SearchLimit limit;
    private long visits;

    /// <summary>The place of the present doll's first item, and the place after its last.</summary>
    private int doll, end;
    private bool isLastPass;

    /// <summary>A set must score more than the cutoff to count as better, and none in the present doll scores more than its limit.</summary>
    private double cutoff, dollLimit;

    /// <summary>What a set's value less cost must exceed for it to count as better.</summary>
    private double bar;

    public DollSearch(Subproblem problem, SearchPlan plan, in TState state, CarrierPrices? prices, SearchLimit limit, SearchResult result, Scratch scratch)
    {
        this.problem = problem;
        this.plan = plan;
        this.state = state;
        this.prices = prices;
        this.limit = limit;
        this.result = result;
        this.scratch = scratch;
        count = plan.Order.Length;
        end = count;
        places = scratch.Filled(count + 1, default(Place));
    }

    public long Steps => state.Steps + (StepsEachVisit * visits);

    /// <summary>Searches until the optimum is proved or the limit is reached.</summary>
    /// <param name="toBeat">A value in hand, or 0. The search may then prove only that no set is worth more.</param>
    public void Run(double toBeat)
    {
        int head = SolveDolls(enough: toBeat > 0 && prices is null ? (1 - HeadShare) * toBeat : double.PositiveInfinity);
        bool isExact = head > 0 || result.Value >= result.TailBounds[^1];
        if (prices is not null)
        {
            SolveWhole(prices);
        }
        else if (head > 0 && !limit.IsReached)
        {
            SolveWithHead(head, toBeat);
        }

        result.IsProved = isExact && !limit.IsReached;
    }

    /// <summary>The same for sets worth more than a value in hand, and for a state that has an order and bounds of its own.</summary>
    public void RunWithoutDolls(double toBeat)
    {
        places.AsSpan(0, count + 1).Fill(new Place { Tail = double.PositiveInfinity, TailAfterUnit = double.PositiveInfinity, IsInBest = true });
        doll = count;
        dollLimit = double.PositiveInfinity;
        RaiseCutoff(toBeat);
        _ = Extend(0, 0, 0, 0);
        result.IsProved = !limit.IsReached;
    }

    /// <summary>Solves the dolls that end at <see cref="end"/>, until one is worth enough. Returns how many items are left before it.</summary>
    private int SolveDolls(double enough)
    {
        ReadOnlySpan<Item> items = plan.Order;
        double[] heaviestOfUser = scratch.Filled(problem.UserCount, 0.0);
        double usersWorth = 0;
        double bound = 0;
        for (doll = end - 1; doll >= 0; doll--)
        {
            ref readonly Item item = ref items[doll];
            for (int i = item.FirstOption; i < item.EndOption; i++)
            {
                ref double heaviest = ref heaviestOfUser[problem[i].User];
                usersWorth += double.MaxNative(0, problem[i].Weight - heaviest);
                heaviest = double.MaxNative(heaviest, problem[i].Weight);
            }

            ref Place place = ref places[doll];
            bool sharesUnit = doll + 1 < end && items[doll + 1].Unit == item.Unit;
            if (bound >= enough && !sharesUnit)
            {
                return doll + 1;
            }

            place.TailAfterUnit = sharesUnit ? places[doll + 1].TailAfterUnit : places[doll + 1].Tail;
            place.Cost = prices?.Costs[item.Carrier] ?? 0;

            // A set that beats the last doll has the new item and so no other of its unit. Nor does any user count twice.
            dollLimit = double.MinNative(place.TailAfterUnit + problem[item.FirstOption].Weight - place.Cost, usersWorth);
            RaiseCutoff(bound);
            limit.BeginDoll(Steps);
            if (dollLimit > cutoff)
            {
                _ = Include(0, doll, 0);
            }

            if (limit.IsReached)
            {
                return 0;
            }

            bound = double.MaxNative(bound, limit.HasCutDoll ? dollLimit : result.Value);
            place.Tail = double.MaxNative(cutoff, bound);
            if (end == count)
            {
                result.AddTail(bound);
            }
        }

        return 0;
    }

    /// <summary>What a set takes of the head, and what it takes of the rest, are each feasible alone.</summary>
    private void SolveWithHead(int head, double toBeat)
    {
        double tail = places[head].Tail;
        result.Clear();
        places[head].Tail = 0;
        end = head;
        _ = SolveDolls(double.PositiveInfinity);
        end = count;
        result.Clear();
        foreach (ref Place place in places.AsSpan(0, head))
        {
            place.Tail += tail;
            place.TailAfterUnit += tail;
        }

        places[head].Tail = tail;
        result.Floor = toBeat;
        doll = 0;
        dollLimit = places[0].Tail;
        RaiseCutoff(toBeat);
        limit.LiftDollLimit();
        if (!limit.IsReached)
        {
            _ = Extend(0, 0, 0, 0);
        }
    }

    private void SolveWhole(CarrierPrices whole)
    {
        result.Clear();
        if (limit.IsReached)
        {
            return;
        }

        isLastPass = true;
        doll = 0;
        dollLimit = places[0].Tail + whole.Total;
        RaiseCutoff(whole.ToBeat);
        _ = Extend(0, 0, 0, 0);
    }

    /// <summary>Searches the sets that add items from a place on to a set of this value less cost. True ends the doll.</summary>
    private bool Extend(int level, int from, double net, double paid)
    {
        for (int at = state.NextCandidate(level, from); at < end; at = state.NextCandidate(level, at + 1))
        {
            visits++;
            ref Place place = ref places[at];
            if (net + place.Tail <= bar)
            {
                return false;
            }

            double withItem = net + state.CandidateWorth(level, at) - place.Cost + place.TailAfterUnit;
            if (withItem <= bar)
            {
                continue;
            }

            if (net + state.CandidatesWorth(level, at) <= bar)
            {
                return false;
            }

            // Following the best set first finds the next better one early, since the two mostly differ near the new item.
            if (!place.IsInBest)
            {
                return Extend(level, at + 1, net, paid) || (withItem > bar && net + place.Tail > bar && Include(level, at, paid));
            }

            if (Include(level, at, paid))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Searches the sets that add this item next. True ends the doll.</summary>
    private bool Include(int level, int at, double paidBefore)
    {
        double paid = paidBefore + places[at].Cost;
        for (int choice = state.NextChoice(level, at, -1); choice >= 0; choice = state.NextChoice(level, at, choice))
        {
            if (limit.MustStop(Steps))
            {
                return true;
            }

            double value = state.TryAdd(level, at, choice);
            if (value >= 0 && value - paid > bar)
            {
                value = Consider(level + 1, value, paid);
                if (cutoff >= dollLimit)
                {
                    return true;
                }
            }

            if (value >= 0 && value - paid + places[at].TailAfterUnit > bar && Extend(level + 1, at + 1, value - paid, paid))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Keeps a set if it is the best so far. Returns its value, which is negative if it fails after all.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Consider(int level, double estimate, double paid)
    {
        double deducted = isLastPass ? 0 : paid;
        if (estimate - deducted <= cutoff)
        {
            return estimate;
        }

        double value = state.Confirm(level);
        if (value < 0 || value - deducted <= cutoff)
        {
            return value;
        }

        result.Value = value - deducted;
        RaiseCutoff(result.Value);
        state.Record(level, result.Options, result.Shares);
        ReadOnlySpan<Item> items = plan.Order;
        for (int at = doll; at < count; at++)
        {
            int option = result.Options[items[at].Carrier];
            places[at].IsInBest = option >= items[at].FirstOption && option < items[at].EndOption;
        }

        return value;
    }

    private void RaiseCutoff(double best)
    {
        if (isLastPass)
        {
            cutoff = prices!.Grid.Cutoff(best);
            bar = cutoff - prices.Total;
            return;
        }

        cutoff = best * (1 + (ToleranceEachDoll * (count - doll)));
        bar = cutoff;
    }

    private struct Place
    {
        /// <summary>Bounds on what the items from here on can score, and those after this item's unit.</summary>
        public double Tail, TailAfterUnit;
        public double Cost;
        public bool IsInBest;
    }
}
