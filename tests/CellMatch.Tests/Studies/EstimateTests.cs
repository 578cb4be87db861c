using System.Collections.Concurrent;
using CellMatch.Studies;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Studies;

/// <summary>Studies under imperfect knowledge. An algorithm of our own notes what it saw and answered, and the scores are worked out from that.</summary>
public class EstimateTests
{
    private const long Seed = 9;

    /// <summary>Its protected user is often in outage, and often broken.</summary>
    private static readonly Scenario Small = Scenario.Paper.With("users", 5).With("cells", 4).With("macro_threshold_db", 14).With("power_dbm", 25);

    private readonly ConcurrentDictionary<long, Solution> answers = [];

    private Algorithm Witness => Algorithm.From("witness", (network, options, stop) =>
        (answers[options.Seed] = Solver.Solve(network, options with { Algorithm = Algorithm.Exact }, stop)).Assignments);

    [Fact]
    public void Algorithms_see_normal_errors_in_db_and_raised_thresholds()
    {
        var study = new Study { Drops = 300, Seed = Seed, Algorithms = [Witness] };
        _ = Run(study.With("estimate_error_db", 3).With("margin_db", 2).With("rate", "lte-cqi").With("threshold_db", -4).With("macro_threshold_db", -40));
        double[] errors =
        [
            .. from drop in Enumerable.Range(0, 300)
               let truth = Scenario.Paper.Drop(Seed, drop)
               from user in Enumerable.Range(0, truth.Users.Length)
               from cell in Enumerable.Range(0, truth.Cells.Length)
               select 10 * Math.Log10(AnswerOn(drop)!.Network.Gains[user, cell] / truth.Gains[user, cell]),
        ];

        Assert.Equal(0, errors.Average(), 0.05);
        Assert.Equal(3, Math.Sqrt(errors.Average(error => error * error)), 0.05);
        Assert.Equal(0.6827, errors.Count(error => Math.Abs(error) < 3) / (double)errors.Length, 0.01);
        Assert.Equal(0, errors.Zip(errors.Skip(1), (one, next) => one * next).Average() / 9, 0.02);
        Solution seen = AnswerOn(0)!;
        Assert.Equal([-38, -2], seen.Network.Users.Select(user => (user.Threshold ?? seen.Network.Threshold).Db).Distinct().Order());
        Assert.Equal(RateModel.LteCqi.Steps.Select(step => step.Sinr.Db + 2), seen.Rules.Rate!.Steps.Select(step => step.Sinr.Db));
    }

    [Theory]
    [InlineData("threshold_db", "1")]
    [InlineData("threshold_db", "-8")]
    [InlineData("channels", "2")]
    [InlineData("power_control", "true")]
    [InlineData("pairing", "strongest")]
    [InlineData("rate", "lte-cqi")]
    [InlineData("rate", "shannon")]
    public void A_slot_is_scored_on_the_true_gains_against_their_optimum(string key, string value)
    {
        Study study = new Study { Scenario = Small, Drops = 150, Seed = Seed, Algorithms = [Witness], KeepsDrops = true }
            .With("estimate_error_db", 5).With("margin_db", 1).With(key, value);
        Rules rules = new StudyPlan(study).Points[0].Solve.Rules;
        StudyResult result = Run(study);
        foreach (StudyDrop row in result.Drops)
        {
            Network truth = (key == "rate" && study.Scenario.RateThresholdDb is double db ? study.Scenario.With("threshold_db", db) : study.Scenario).Drop(Seed, row.Drop);
            IReadOnlyList<Assignment> pairs = AnswerOn(row.Drop)?.Assignments ?? [];
            double[] held = [.. pairs.Where(pair => Holds(truth, pairs, pair)).Select(pair => Sinr(truth, pairs, pair)).Where(sinr => RateOracle.RateAt(rules.Rate, sinr) > 0)];
            double? optimum = RateOracle.Optimum(truth, rules);
            double objective = held.Sum(sinr => RateOracle.RateAt(rules.Rate, sinr));
            Assignment guard = Oracle.Guards(truth).Single();
            bool isBroken = optimum is not null && Enumerable.Range(0, rules.Channels).Any(channel => !Holds(truth, pairs, guard with { Channel = channel }));

            Assert.Equal((pairs.Count, held.Length), (row.Metrics["served"], row.Metrics["held"]));
            Assert.Equal((isBroken, optimum is null), (row.Metrics["protected_broken"] == 1, row.Metrics["outage"] == 1));
            Assert.Equal(objective, row.Metrics["objective"], 1e-9);
            Assert.Equal(optimum ?? 0, row.Metrics["optimum"], 1e-9);
            Assert.Equal(rules.Rate is null ? held.Sum(sinr => Math.Log2(1 + sinr)) : objective, row.Metrics["sum_rate"], 1e-9);
        }

        Assert.Equal(1 - (Mean(result, "objective") / Mean(result, "optimum")), Mean(result, "gap"), 1e-12);
        Assert.True(Mean(result, "held") < Mean(result, "served") && Mean(result, "protected_broken") > 0 && Mean(result, "outage") > 0);
    }

    [Fact]
    public void Under_a_reliability_a_link_holds_if_it_keeps_that_on_the_true_means()
    {
        Scenario scenario = Small.With("macro_threshold_db", -30).With("fading", "none");
        var study = new Study { Scenario = scenario, Drops = 100, Seed = Seed, Algorithms = [Witness], KeepsDrops = true };
        foreach (StudyDrop row in Run(study.With("estimate_error_db", 4).With("reliability", 0.7)).Drops)
        {
            Network truth = scenario.Drop(Seed, row.Drop);
            IReadOnlyList<Assignment> pairs = AnswerOn(row.Drop)?.Assignments ?? [];
            double[] chances = [.. pairs.Select(pair =>
            {
                double ceiling = Received(truth, pair.User, pair) / Oracle.Threshold(truth, pair.User);
                return Others(truth, pairs, pair).Aggregate(Math.Exp(-Oracle.Noise(truth, pair.User) / ceiling), (chance, other) => chance / (1 + (other / ceiling)));
            })];

            Assert.Equal(chances.Count(chance => chance >= 0.7), row.Metrics["held"]);
            Assert.Equal(chances.Sum(), row.Metrics["expected_served"], 1e-9);
        }
    }

    [Fact]
    public void In_a_schedule_only_links_that_hold_are_service()
    {
        const int Slots = 40;
        Scenario scenario = Small.With("fading", "none").With("macro_threshold_db", -40);
        Study study = new Study { Scenario = scenario, Drops = 10, Seed = Seed, Algorithms = [Witness], KeepsDrops = true }
            .With("estimate_error_db", 6).With("slots", Slots);
        foreach (StudyDrop row in Run(study).Drops)
        {
            Network truth = scenario.Drop(Seed, row.Drop);
            var service = new double[truth.Users.Length];
            double optima = 0;
            for (int slot = 0; slot < Slots; slot++)
            {
                Solution answer = AnswerOn(row.Drop, slot)!;
                Assert.Equal(service.Select(links => 1 / (1 + links)), answer.Network.Users.Select(user => user.Weight));
                optima += Oracle.Optimum(truth.WithUsers(answer.Network.Users), new Rules())!.Value;
                answer.Assignments.Where(pair => Holds(truth, answer.Assignments, pair)).ToList().ForEach(pair => service[pair.User]++);
            }

            Assert.NotEqual(AnswerOn(row.Drop, 0)!.Network.Gains[1, 1], AnswerOn(row.Drop, 1)!.Network.Gains[1, 1]);
            Assert.Equal(service.Sum() / Slots, row.Metrics["held"], 1e-12);
            Assert.Equal(optima / Slots, row.Metrics["optimum"], 1e-12);
            Assert.Equal(service.Sum() == 0 ? 0 : service.Sum() * service.Sum() / (5 * service.Sum(links => links * links)), row.Metrics["jain_users"], 1e-12);
        }

        StudyResult queued = Run(study.With("arrivals", 100).With("fairness", "queue"));
        Assert.Equal(Mean(queued, "held"), Mean(queued, "throughput"), 1e-12);
        Assert.True(Mean(queued, "held") < Mean(queued, "served"));
    }

    [Fact]
    public void Without_error_or_margin_it_is_the_plain_study_and_a_margin_alone_loses_no_link()
    {
        var study = new Study { Drops = 200, Seed = Seed, Algorithms = [Algorithm.Exact] };
        StudyResult plain = Run(study), exact = Run(study.With("estimate_error_db", 0)), careful = Run(study.With("margin_db", 3).With("reference_work", 0));

        Assert.All(plain.Rows, row => Assert.Equal(row.Mean, Mean(exact, row.Metric)));
        Assert.Equal(Mean(Run(study.With("threshold_db", 4).With("macro_threshold_db", 3)), "served"), Mean(careful, "held"));
        Assert.Equal((Mean(careful, "served"), 0), (Mean(careful, "held"), Mean(careful, "protected_broken")));
        Assert.InRange(Mean(careful, "optimum"), Mean(plain, "served"), 10);
    }

    [Fact]
    public void The_widest_margin_keeps_more_links_under_error_and_leaves_the_baselines_alone()
    {
        StudyResult result = Run(new Study { Drops = 2000, Seed = Seed }.With("estimate_error_db", 3).Sweep("widest_margin", false, true));
        StudyDifference[] gains = [.. result.Differences.Where(row => row.Against == "widest_margin=false")];
        StudyDifference held = Assert.Single(gains, row => row is { Algorithm: "exact", Metric: "held" });

        Assert.True(held.Mean > 2 * held.Ci95);
        Assert.All(gains.Where(row => row.Algorithm == "mrcg" || row.Metric == "served"), row => Assert.Equal((0, 0), (row.Mean, row.Ci95)));
    }

    private static StudyResult Run(Study study) => study.Run(null, null, TestContext.Current.CancellationToken);

    private static double Mean(StudyResult result, string metric) => Assert.Single(result.Rows, row => row.Metric == metric).Mean;

    private static double Received(Network network, int user, Assignment from) => (from.Power ?? network.Cells[from.Cell].Power).Milliwatts * network.Gains[user, from.Cell];

    private static IEnumerable<double> Others(Network network, IReadOnlyList<Assignment> pairs, Assignment link) => pairs.Where(pair => pair.Channel == link.Channel)
        .Concat(Oracle.Guards(network)).Where(other => other.Cell != link.Cell).Select(other => Received(network, link.User, other));

    private static double Sinr(Network network, IReadOnlyList<Assignment> pairs, Assignment link) =>
        Received(network, link.User, link) / (Oracle.Noise(network, link.User) + Others(network, pairs, link).Sum());

    private static bool Holds(Network network, IReadOnlyList<Assignment> pairs, Assignment link) => Sinr(network, pairs, link) >= Oracle.Threshold(network, link.User);

    /// <summary>Null where the estimate was in outage, so that the algorithm was not asked.</summary>
    private Solution? AnswerOn(long drop, int slot = 0) => answers.GetValueOrDefault(DropEvaluator.SeedOf(Seed, drop) + slot);
}
