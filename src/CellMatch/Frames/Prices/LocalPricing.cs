using CellMatch.Frames.Slots;

namespace CellMatch.Frames.Prices;

/// <summary>Finds heavy slots without a bound, by annealing from a column that is in use. Most columns come from here.</summary>
internal sealed class LocalPricing(FrameProblem problem, RandomStream random) : Valuation, IColumnSearch
{
    /// <summary>A run starts at a random temperature of up to this share of an active link's mean worth.</summary>
    private const double MostWarmth = 0.45;

    private readonly Inserter inserter = new(problem);
    private readonly OpenSlot slot = new(problem.Coupling);
    private RandomStream random = random;
    private double[] prices = [];
    private int[] priced = [], unpriced = [];
    private double worth;

    public override double Gain(int user, double rate) => prices[user] * rate;

    public override double Loss(int user, double rate) => prices[user] * rate;

    public override void Note(int user, double rate) => worth += prices[user] * rate;

    public long TakeSteps() => inserter.TakeSteps();

    public void SetPrices(double[] newPrices)
    {
        prices = newPrices;
        priced = Array.FindAll(problem.Users, user => prices[user] > 0);
        unpriced = Array.FindAll(problem.Users, user => prices[user] == 0);
    }

    public Column? Anneal(IReadOnlyList<Column> starts, int sweeps, double least)
    {
        Column start = starts[random.Next(starts.Count)];
        inserter.Load(slot, Array.FindAll(start.Pairs, pair => prices[pair.User] > 0));
        worth = start.WorthAt(prices);
        double warmest = MostWarmth * random.NextDouble() * least / Math.Max(1, slot.Count);
        Column? best = null;
        for (int sweep = sweeps - 1; sweep >= 0; sweep--)
        {
            double temperature = warmest * sweep / sweeps;
            random.Shuffle(priced.AsSpan());
            foreach (int user in priced)
            {
                inserter.Begin(user, this, temperature == 0 ? 0 : -temperature * random.NextExponential());

                // A weaker link may leave room that the user's best one takes, so some of the strongest are passed over.
                ReadOnlySpan<int> links = problem.Coupling.LinksOf(user);
                double draw = random.NextDouble();
                inserter.Consider(slot, links[(int)(draw * draw * draw * links.Length)..]);

                // A slot is copied only as it is about to lose, since each gain would replace the copy.
                if (inserter.WouldLose && worth > least)
                {
                    best = slot.ToColumn();
                    least = worth;
                }

                _ = inserter.Apply();
            }
        }

        return worth > least ? slot.ToColumn() : best;
    }

    /// <summary>Adds the users that fit into a column. It costs the column nothing, and spares the master the rounds in which they would be priced.</summary>
    public Column Fill(Column column, double[] wanted)
    {
        inserter.Load(slot, column.Pairs);
        random.Shuffle(unpriced.AsSpan());
        foreach (int user in priced.Concat(unpriced).Where(user => wanted[user] > 0))
        {
            _ = inserter.TryInsert(slot, user, KeepAll);
        }

        return slot.ToColumn();
    }
}
