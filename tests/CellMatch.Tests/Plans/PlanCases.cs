namespace CellMatch.Tests.Plans;

/// <summary>Random networks and options for plans.</summary>
internal static class PlanCases
{
    /// <summary>Each is tested alone, and all of them in random mixtures.</summary>
    public static readonly string[] Rules =
    [
        "plain", "steps", "min signal", "costs", "odd costs", "budget", "today", "changes", "required", "max users", "weights", "odd weights", "allowed cells",
        "allowed channels", "protected", "neighbour", "low threshold", "mixed",
    ];

    /// <summary>A floor with Wi-Fi's levels. The last cell is a macro or a neighbour under those rules.</summary>
    public static (Network Network, PlanOptions Options) Make(string rule, PlanGoal goal, int seed, int cellCount = 5, int userCount = 8)
    {
        var random = new Random(seed);
        HashSet<string> rules = rule == "mixed" ? [.. Rules.Where(_ => random.Next(3) == 0)] : [rule];
        int[] channels = new[] { 1, 6, 11 }[..(rules.Contains("steps") ? 1 + (seed % 2) : 1 + (seed % 3))];
        double[] steps = rules.Contains("steps") ? [0, -8] : [0];
        List<Cell> cells = [.. Enumerable.Range(0, cellCount).Select(cell => new Cell($"c{cell}", Power.FromDbm(17))
        {
            Cost = rules.Contains("odd costs") ? 0.3 + random.NextDouble() : rules.Overlaps(["costs", "budget"]) ? random.Next(5) : 1,
            Required = rules.Contains("required") && random.Next(3) == 0,
            MaxUsers = rules.Contains("max users") && random.Next(5) > 0 ? random.Next(4) : null,
            AllowedChannels = rules.Contains("allowed channels") ? Some(channels) : null,
        })];
        List<User> users = [.. Enumerable.Range(0, userCount).Select(user => new User($"u{user}")
        {
            Weight = rules.Contains("odd weights") ? 0.1 + random.NextDouble() : rules.Contains("weights") ? random.Next(4) : 1,
            AllowedCells = rules.Contains("allowed cells") ? Some([.. cells.Select(cell => cell.Id)]) : null,
        })];
        if (rules.Overlaps(["protected", "neighbour"]))
        {
            cells.Add(new Cell("macro", Power.FromDbm(20))
            {
                AlwaysOn = true,
                Weight = rules.Contains("neighbour") ? 0 : 1,
                AllowedChannels = rules.Overlaps(["neighbour", "allowed channels"]) ? Some(channels) : null,
                MaxUsers = rules.Contains("max users") ? 2 : null,
            });
            users.AddRange(rules.Contains("protected") ? [new User("guard") { ServedBy = "macro", Threshold = Ratio.FromDb(-3) }] : []);
        }

        Network network = Floor(cells, users, side: 13 * Math.Sqrt(cellCount), rules.Contains("low threshold") ? -4 : 14, random);
        bool isBalance = goal == PlanGoal.Balance;
        return (network, new PlanOptions
        {
            Goal = goal,
            Channels = channels,
            PowerStepsDb = isBalance ? [0] : steps,
            MinSignal = rules.Contains("min signal") ? Power.FromDbm(-67) : null,
            Budget = goal == PlanGoal.Coverage && rules.Overlaps(["budget", "odd costs"]) ? 1 + (3 * random.NextDouble()) : null,
            Cover = goal == PlanGoal.Cheapest ? new[] { 0.5, 0.75, 1 }[random.Next(3)] : null,
            Today = !isBalance && !rules.Overlaps(["today", "changes"]) ? null :
            [
                .. from cell in cells.Index()
                   where !cell.Item.AlwaysOn && (random.Next(4) > 0 || (isBalance && cell.Item.Required))
                   select new CellSetting(cell.Index, AnyOf(isBalance ? cell.Item.AllowedChannels ?? channels : channels), Power.FromDbm(17 + AnyOf(steps))),
            ],
            MaxChanges = rules.Contains("changes") && !isBalance ? random.Next(4) : null,
            Solve = new SolveOptions { TimeLimit = null, WorkLimit = 2_000_000, Threads = 1 },
        });

        T AnyOf<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        T[] Some<T>(T[] items) => [.. items.Where(_ => random.Next(2) == 0).Append(AnyOf(items)).Distinct()];
    }

    public static CellPlan Plan(Network network, PlanOptions options) => CellPlanner.Plan(network, options, TestContext.Current.CancellationToken);

    private static Network Floor(List<Cell> cells, List<User> users, double side, double thresholdDb, Random random)
    {
        (double X, double Y)[] sites = [.. cells.Select(_ => (side * random.NextDouble(), side * random.NextDouble()))];
        var gains = new double[users.Count, cells.Count];
        for (int user = 0; user < users.Count; user++)
        {
            double x = side * random.NextDouble(), y = side * random.NextDouble();
            for (int cell = 0; cell < cells.Count; cell++)
            {
                // Whole decibels make ties common, as in a survey.
                double loss = Math.Round(35 + (40 * Math.Log10(1 + double.Hypot(x - sites[cell].X, y - sites[cell].Y))) + (14 * random.NextDouble()));
                gains[user, cell] = loss > 117 ? 0 : Math.Pow(10, -loss / 10);
            }
        }

        return new Network(cells, users, GainMatrix.FromDense(gains), Power.FromDbm(-95), Ratio.FromDb(thresholdDb));
    }
}
