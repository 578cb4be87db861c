using CellMatch.Frames;
using CellMatch.Frames.Baseline;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;
using static CellMatch.Tests.Frames.FrameCases;

namespace CellMatch.Tests.Frames;

/// <summary>No frame is worse than the baseline that it reports.</summary>
public class BaselineTests
{
    private static readonly long[] WorkLimits = [1, 30, 1000, 6000];

    [Theory]
    [InlineData("none", false, 1)]
    [InlineData("none", true, 3)]
    [InlineData("shannon", false, 1)]
    [InlineData("shannon", false, 2)]
    [InlineData("steps", false, 1)]
    [InlineData("steps", true, 1)]
    [InlineData("steps", true, 3)]
    public void A_frame_is_no_worse_than_its_baseline_at_any_work_limit(string rate, bool powerControl, int channels)
    {
        var rules = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Channels = channels };
        int valid = 0, broken = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            Network network = Drawn(seed);
            foreach (var (goal, work) in Enum.GetValues<FrameGoal>().SelectMany(goal => WorkLimits.Select(work => (goal, work))))
            {
                Frame frame = Plan(network, Options(goal, work, rules));
                string name = $"Seed {seed}, {goal}, work {work}: {frame.Objective} beside {frame.Baseline?.Objective}";
                Assert.False(goal == FrameGoal.Shortest ? frame.Baseline?.Objective < frame.Objective : frame.Baseline?.Objective > frame.Objective, name);
                Assert.All(frame.Slots, slot => Assert.NotNull(RateOracle.Rates(network, slot.Assignments, rules)));
                valid += frame.Baseline?.Objective > 0 ? 1 : 0;
                broken += frame.Baseline is { KeepsProtected: false } ? 1 : 0;
            }
        }

        Assert.True(valid >= 48 && broken > 0, $"Only {valid} baselines were valid, and {broken} broke a protected user.");
    }

    [Theory]
    [InlineData(FrameGoal.Shortest)]
    [InlineData(FrameGoal.MaxMin)]
    [InlineData(FrameGoal.Proportional)]
    public void So_is_the_first_frame_of_a_city_without_a_threshold(FrameGoal goal)
    {
        Network city = Scenario.Preset("city").With("cells", 60).With("users", 600).With("threshold_db", -200).Drop(3);
        Frame frame = FramePlanner.Plan(city, Options(goal, rules: new Rules { Rate = RateModel.Shannon() }), new CancellationToken(canceled: true));
        double baseline = frame.Baseline!.Objective!.Value;
        Assert.True(baseline > 0 && (goal == FrameGoal.Shortest ? frame.Objective <= baseline : frame.Objective >= baseline), $"{frame.Objective} beside {baseline}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_timetable_gives_each_user_its_time_within_that_of_the_busiest_cell(bool isWhole)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            int users = random.Next(1, 30), channels = random.Next(1, 5);
            int[] cellOf = [.. Enumerable.Range(0, users).Select(_ => random.Next(3))];
            var rules = new Rules { Channels = channels };
            var problem = new FrameProblem(Apart(cellOf, cells: 3), rules);
            double[] times = problem.ByUser(_ => isWhole ? random.Next(1, 9) : (seed % 3) switch { 0 => 1.0 / 3, 1 => 0.1 + random.NextDouble(), _ => Math.Pow(10, random.Next(-12, 12)) });
            double busiest = Enumerable.Range(0, 3).Max(cell => times.Where((_, user) => cellOf[user] == cell).Sum() / channels);
            double expected = Math.Max(times.Max(), isWhole ? Math.Ceiling(busiest) : busiest);

            Draft draft = new Timetable(new FixedAssociation(problem, new AllCellsOn(problem.Network, rules, null), cellOf), times, isWhole).ToDraft(problem);

            Assert.Equal(1, draft.TotalLength / expected, 1e-12);
            Assert.All(draft.Throughputs(users).Zip(times), user => Assert.True(user.First >= user.Second * (1 - 1e-11), $"Seed {seed}: {user}"));
            Assert.All(draft.Columns, column => Assert.True(Oracle.IsFeasible(problem.Network, column.Pairs, rules)));
            Assert.True(!isWhole || draft.Lengths.All(double.IsInteger));
        }
    }

    // Nothing beats equal times where cells do not interact. With 2 to 13 users each, no few equal slots give them.
    [Fact]
    public void A_baseline_that_is_the_optimum_is_matched_without_search()
    {
        int[] cellOf = [.. Enumerable.Range(0, 12).SelectMany(cell => Enumerable.Repeat(cell, cell + 2))];
        Frame frame = FramePlanner.Plan(Apart(cellOf, cells: 12), Options(FrameGoal.Proportional), new CancellationToken(canceled: true));
        Assert.Equal(Math.Exp(cellOf.Average(cell => -Math.Log(cell + 2))), frame.Objective, 1e-12);
        Assert.True(frame.Objective >= frame.Baseline!.Objective);
    }

    // Neighbours in a ring break each other, so on one channel everybody starves. An even ring needs two channels, and an odd one three.
    [Theory]
    [InlineData(6, 1, 6)]
    [InlineData(6, 2, 0)]
    [InlineData(7, 2, 2)]
    [InlineData(7, 3, 0)]
    public void The_baseline_puts_neighbours_on_different_channels(int cells, int channels, int starved)
    {
        EqualTimeBaseline baseline = Plan(Ring(cells), Options(FrameGoal.MaxMin, rules: new Rules { Channels = channels })).Baseline!;
        Assert.Equal((starved, starved == 0 ? 1 : 0), (baseline.Starved, baseline.Objective));
    }

    [Fact]
    public void Cells_that_do_not_interact_use_every_channel()
    {
        Frame frame = Plan(Apart([0, 0, 0, 0, 1], cells: 2), Options(FrameGoal.MaxMin, rules: new Rules { Channels = 2 }));
        Assert.Equal([0.5, 0.5, 0.5, 0.5, 1], frame.Baseline!.Throughputs);
    }

    // The protected user stands one of the two cells, so a frame serves each user half the time. All on would serve both always.
    [Theory]
    [InlineData(FrameGoal.Shortest, 2, null)]
    [InlineData(FrameGoal.MaxMin, 0.5, 0.0)]
    [InlineData(FrameGoal.Proportional, 0.5, 0.0)]
    public void A_baseline_that_breaks_a_protected_user_scores_nothing(FrameGoal goal, double objective, double? baseline)
    {
        var network = new Network(
            [new Cell("a", Power.FromDbm(0)), new Cell("b", Power.FromDbm(0)), new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }],
            [new User("one"), new User("two"), new User("kept") { ServedBy = "macro" }],
            GainMatrix.FromDense(new double[,] { { 10, 0, 0 }, { 0, 10, 0 }, { 6, 6, 10 } }),
            Power.FromDbm(0),
            Ratio.FromDb(0));
        Frame frame = Plan(network, Options(goal));
        Assert.Equal(objective, frame.Objective, 1e-6);
        Assert.Equal((baseline, 0, false), (frame.Baseline!.Objective, frame.Baseline.Starved, frame.Baseline.KeepsProtected));
    }

    /// <summary>Each user hears only its own cell.</summary>
    private static Network Apart(int[] cellOf, int cells)
    {
        var gains = new double[cellOf.Length, cells];
        foreach (var (user, cell) in cellOf.Index())
        {
            gains[user, cell] = 10;
        }

        return RandomNetworks.Plain(gains, thresholdDb: 0);
    }

    /// <summary>Cells with uneven loads that mostly can be on together, beside a macro whose user stands them in some networks.</summary>
    private static Network Drawn(int seed)
    {
        var random = new Random(seed);
        int cells = random.Next(2, 9), users = seed % 4 == 3 ? 110 : random.Next(4, 40);
        var gains = new double[users + 1, cells + 1];
        for (int user = 0; user < users; user++)
        {
            int own = Math.Min(random.Next(cells), random.Next(cells));
            for (int cell = 0; cell <= cells; cell++)
            {
                gains[user, cell] = cell == own ? Math.Pow(10, 1 + (2 * random.NextDouble())) : Math.Pow(10, -3 * random.NextDouble()) * (seed % 6 == 5 ? 40 : 1);
            }
        }

        for (int cell = 0; cell <= cells; cell++)
        {
            gains[users, cell] = cell == cells ? 10 : seed % 5 == 0 ? 60 : 0.5;
        }

        return new Network(
            Enumerable.Range(0, cells + 1).Select(cell => new Cell($"c{cell}", Power.FromDbm(0)) { AlwaysOn = cell == cells }),
            Enumerable.Range(0, users + 1).Select(user => new User($"u{user}")
            {
                ServedBy = user == users ? $"c{cells}" : null,
                Demand = seed % 2 == 0 ? 1 : Math.Pow(10, 3 * random.NextDouble()),
                Weight = seed % 3 == 0 ? 0.1 + random.NextDouble() : 1,
            }),
            GainMatrix.FromDense(gains),
            Power.FromDbm(0),
            Ratio.FromDb(-9));
    }
}
