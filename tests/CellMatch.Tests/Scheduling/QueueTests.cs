using CellMatch.Scheduling;

namespace CellMatch.Tests.Scheduling;

public class QueueTests
{
    private static readonly SolveOptions Exact = new() { Algorithm = Algorithm.Exact };

    // The closed form is 1 + λ / (2 (1 − λ)). Each tolerance is over four standard errors.
    [Theory]
    [InlineData(Fairness.Queue, 1, 0.3, 0.01)]
    [InlineData(Fairness.Queue, 4, 0.8, 0.07)]
    [InlineData(Fairness.Users, 3, 0.5, 0.02)]
    [InlineData(Fairness.None, 5, 0.7, 0.04)]
    public void One_cell_has_the_delay_of_the_closed_form(Fairness fairness, int users, double load, double tolerance)
    {
        QueueReport queues = Run(OneCell(users), new() { Slots = 200_000, Fairness = fairness, Traffic = Traffic.AtLoad(load), KeepsSlots = false }).Queues!;

        Assert.Equal(1.0 / users, queues.Capacity!.Value, 1e-6);
        Assert.Equal(load, queues.Throughput, 0.01);
        Assert.Equal(1, queues.MeanDelay!.Value / (1 + (load / (2 * (1 - load)))), tolerance);
    }

    [Theory]
    [InlineData(1, null, 1, false)]
    [InlineData(2, null, 2, false)]
    [InlineData(3, null, 1, true)]
    [InlineData(4, "lte-cqi", 1, false)]
    [InlineData(5, "shannon", 1, false)]
    public void Max_weight_is_stable_below_the_capacity_and_not_above(long seed, string? rate, int channels, bool powerControl)
    {
        const int Slots = 10_000;
        Network drop = Scenario.Paper.With("users", 5).With("cells", 4).With("power_dbm", 35).With("macros", 0).With("fading", "none").Drop(seed);
        Network network = drop.WithUsers(drop.Users.Select((user, at) => user with { Demand = 1 + (at % 3) }));
        var rules = new Rules { Rate = rate is null ? null : RateModel.Find(rate), Channels = channels, PowerControl = powerControl };
        var options = new ScheduleOptions { Slots = Slots, Fairness = Fairness.Queue, KeepsSlots = false, Solve = Exact with { Rules = rules, Seed = seed } };

        QueueReport below = Run(network, options with { Traffic = Traffic.AtLoad(0.9) }).Queues!;
        QueueReport above = Run(network, options with { Traffic = Traffic.AtLoad(1.1) }).Queues!;

        // Above the capacity some user lacks at least a tenth of it in each slot.
        Assert.InRange(below.BacklogGrowth / below.Capacity!.Value, 0, 0.02);
        Assert.InRange(above.BacklogGrowth / above.Capacity!.Value, 0.07, double.MaxValue);
        Assert.InRange(above.Backlog, 0.07 * above.Capacity.Value * Slots, double.MaxValue);
    }

    [Theory]
    [InlineData(Fairness.Queue, false, false)]
    [InlineData(Fairness.Queue, true, true)]
    [InlineData(Fairness.Users, true, false)]
    [InlineData(Fairness.Cells, false, true)]
    [InlineData(Fairness.None, true, true)]
    public void Every_figure_matches_a_simulation_that_keeps_each_packet(Fairness fairness, bool hasRates, bool fades)
    {
        const int Slots = 300;
        Network network = Scenario.Paper.With("users", 4).With("cells", 3).With("power_dbm", 45).With("macro_power_dbm", 52).With("fading", "none").Drop(2);
        var random = new Random(5);
        Arrival[] trace = [.. Enumerable.Range(0, 200).Select(_ => new Arrival(random.Next(Slots), $"u{1 + random.Next(4)}", random.Next(4)))];
        List<long[]> seen = [];
        Schedule schedule = Run(network, new()
        {
            Slots = Slots,
            Fairness = fairness,
            Traffic = Traffic.FromTrace(trace),
            Fading = fades ? Fading.Rayleigh : Fading.None,
            Solve = Exact with { Rules = new() { Rate = hasRates ? RateModel.Find("lte-cqi") : null } },
            SetWeights = weights => seen.Add(weights.Queues.ToArray()),
        });
        QueueReport report = schedule.Queues!;

        // Each packet is its slot of arrival and the part of it that is still to be sent.
        List<(int Slot, decimal Left)>[] queues = [.. network.Users.Select(_ => new List<(int, decimal)>())];
        List<(int User, int Delay)> delays = [];
        foreach (ScheduledSlot slot in schedule.Slots)
        {
            foreach (UserQueueReport user in report.Users.ExceptBy(report.LeftOut.Select(left => left.User), user => user.User))
            {
                long packets = trace.Where(arrival => arrival.Slot == slot.Index && arrival.User == network.Users[user.User].Id).Sum(arrival => arrival.Packets);
                queues[user.User].AddRange(Enumerable.Repeat((slot.Index, 1m), (int)packets));
            }

            Assert.Equal(queues.Select(queue => (long)queue.Count), seen[slot.Index]);
            if (fairness == Fairness.Queue)
            {
                Assert.Equal(slot.Links.Sum(link => queues[link.User].Count * (link.Rate ?? 1)), slot.Objective, 1e-9);
            }

            foreach (var (link, packets) in slot.Links.Zip(slot.Packets))
            {
                List<(int Slot, decimal Left)> queue = queues[link.User];
                int before = queue.Count;
                Assert.NotEmpty(queue);
                decimal room = (decimal)(link.Rate ?? 1);
                for (; queue.Count > 0 && queue[0].Left <= room; queue.RemoveAt(0))
                {
                    room -= queue[0].Left;
                    delays.Add((link.User, slot.Index - queue[0].Slot + 1));
                }

                if (queue.Count > 0)
                {
                    queue[0] = (queue[0].Slot, queue[0].Left - room);
                }

                Assert.Equal(before - queue.Count, packets);
            }

            Assert.Equal(queues.Sum(queue => queue.Count), slot.Backlog);
        }

        double meanBacklog = schedule.Slots.Average(slot => slot.Backlog);
        double slope = schedule.Slots.Sum(slot => (slot.Index - 149.5) * slot.Backlog) / schedule.Slots.Sum(slot => Math.Pow(slot.Index - 149.5, 2));
        Assert.InRange(delays.Count, 50, int.MaxValue);
        Assert.Equal((delays.Count, queues.Sum(queue => queue.Count)), (report.Delivered, report.Backlog));
        Assert.Equal(schedule.Slots.Sum(slot => slot.Arrived), report.Arrived);
        Assert.Equal(delays.Average(packet => packet.Delay), report.MeanDelay!.Value, 1e-9);
        Assert.Equal(delays.Select(packet => packet.Delay).Order().ElementAt((((95 * delays.Count) + 99) / 100) - 1), report.DelayP95);
        Assert.Equal(meanBacklog, report.MeanBacklog, 1e-9);
        Assert.Equal(Math.Max(0, slope), report.BacklogGrowth, 1e-9);
        Assert.Equal(report.Users.Select(user => delays.Count(packet => packet.User == user.User) / (double)Slots), schedule.Users.Select(user => user.Throughput));
        Assert.Equal(
            report.Users.Select(user => delays.Where(packet => packet.User == user.User).Average(packet => (int?)packet.Delay)),
            report.Users.Select(user => user.MeanDelay));
    }

    // At 0.1 a packet takes ten links. At 1.5 the half that the emptied queue leaves is lost, and does not hurry the later packets.
    [Theory]
    [InlineData(0.1, "0:1", "0000000001")]
    [InlineData(0.4, "0:2", "00101")]
    [InlineData(1.5, "0:1 1:3", "112")]
    [InlineData(1e15, "0:3 2:2", "302")]
    public void A_packet_leaves_with_its_last_part(double rate, string arrivals, string delivered)
    {
        var rules = new Rules { Rate = RateModel.FromTable([new RateStep(Ratio.FromDb(0), rate)]) };
        var trace = Traffic.FromTrace(arrivals.Split(' ').Select(text => new Arrival(text[0] - '0', "u0", text[2] - '0')));

        Schedule schedule = Run(OneCell(1), new() { Slots = delivered.Length, Traffic = trace, Solve = new() { Rules = rules } });

        Assert.Equal(delivered, string.Concat(schedule.Slots.Select(slot => slot.Packets.Sum())));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(200)]
    [InlineData(1e9)]
    public void Arrivals_have_the_moments_of_a_Poisson_distribution(double mean)
    {
        const int Slots = 200_000;
        double[] counts = new double[Slots];
        foreach (Batch batch in PoissonArrivals.Of(mean, new RandomStream(3)).TakeWhile(batch => batch.Slot < Slots))
        {
            counts[batch.Slot] = batch.Packets;
        }

        // The standardised moments are 0, 1 and 1 / √mean. Slots are independent, and e^-mean of them are empty.
        double[] scores = Array.ConvertAll(counts, count => (count - mean) / Math.Sqrt(mean));
        double error = 4 / Math.Sqrt(Slots);
        Assert.Equal(0, scores.Average(), error);
        Assert.Equal(1, scores.Average(score => score * score), error * Math.Sqrt(2 + (1 / mean)));
        Assert.Equal(1 / Math.Sqrt(mean), scores.Average(score => score * score * score), error * Math.Sqrt(15 + (25 / mean) + (1 / (mean * mean))));
        Assert.Equal(0, scores.Zip(scores.Skip(1), (one, next) => one * next).Average(), error);
        Assert.Equal(Math.Exp(-mean), counts.Count(count => count == 0) / (double)Slots, error / 2);
    }

    [Fact]
    public void Every_algorithm_and_fairness_sees_the_same_arrivals_and_serves_no_empty_queue()
    {
        Network network = Scenario.Preset("d2d").With("users", 4).With("fading", "none").Drop(1);
        var rules = new Rules { Rate = RateModel.Shannon(), Pairing = Pairing.Diagonal };
        string[] arrivals =
        [
            .. from algorithm in Algorithm.BuiltIn.Append(Algorithm.FpLinQ)
               where algorithm.Refusal(network, rules) is null
               from fairness in Enum.GetValues<Fairness>()
               select Arrivals(new() { Slots = 30, Fairness = fairness, Solve = new() { Algorithm = algorithm, Rules = rules, WorkLimit = 50 * (1 + (int)fairness) } }),
        ];

        Assert.InRange(arrivals.Length, 4 * 7, int.MaxValue);
        Assert.Single(arrivals.Distinct());
        Assert.NotEqual(arrivals[0], Arrivals(new() { Slots = 30, Solve = new() { Rules = rules, Seed = 1 } }));

        string Arrivals(ScheduleOptions options)
        {
            long[] waiting = [];
            Schedule schedule = Run(network, options with
            {
                Traffic = Traffic.AtLoad(0.1),
                SetWeights = weights => waiting = weights.Queues.ToArray(),
                OnSlot = slot => Assert.All(slot.Assignments, pair => Assert.NotEqual(0, waiting[pair.User])),
            });
            return string.Join(' ', schedule.Slots.Select(slot => slot.Arrived).Concat(schedule.Queues!.Users.Select(user => user.Arrived)));
        }
    }

    [Fact]
    public void Users_that_no_cell_can_serve_get_no_traffic_and_a_cell_of_weight_0_adds_no_capacity()
    {
        var network = new Network(
            [new Cell("c", Power.FromDbm(0)), new Cell("idle", Power.FromDbm(0)) { Weight = 0 }],
            [new User("a"), new User("b") { Demand = 3 }, new User("far"), new User("idle's"), new User("light") { Weight = 0 }, new User("quiet") { Demand = 0 }],
            GainMatrix.FromRowMajor(6, 2, [2, 0, 2, 200, 0.5, 0.5, 0, 2, 2, 0, 2, 0]), Power.FromDbm(0), Ratio.FromDb(0));

        QueueReport queues = Run(network, new() { Slots = 20_000, Traffic = Traffic.AtLoad(0.8), Fading = Fading.Rayleigh, KeepsSlots = false }).Queues!;

        Assert.Equal(0.25, queues.Capacity!.Value, 1e-6);
        Assert.Equal([new(2, UnservedReason.OutOfReach), new(3, UnservedReason.NoWeight), new UnservedUser(4, UnservedReason.NoWeight)], queues.LeftOut);
        Assert.Equal([0.2, 0.6, 0, 0, 0, 0], queues.Users.Select(user => Math.Round(user.Arrived / 20_000.0, 1)));
        Assert.Equal(1, Run(network, new() { Traffic = Traffic.FromTrace([new(0, "quiet"), new(0, "far")]) }).Queues!.Arrived);
    }

    [Fact]
    public void Packets_arrive_and_wait_through_an_outage()
    {
        // The macro's user holds on average, and fails in 1 − e^-0.5 of the slots.
        var network = new Network(
            [new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }, new Cell("c", Power.FromDbm(0))], [new User("mu") { ServedBy = "macro" }, new User("u")],
            GainMatrix.FromRowMajor(2, 2, [2, 0, 0, 1e9]), Power.FromDbm(0), Ratio.FromDb(0));
        var trace = Traffic.FromTrace(Enumerable.Range(0, 500).Select(slot => new Arrival(slot, "u")));

        Schedule schedule = Run(network, new() { Traffic = trace, Fading = Fading.Rayleigh });

        Assert.InRange(schedule.OutageSlots, 150, 250);
        Assert.Equal((500, schedule.OutageSlots), (schedule.Queues!.Arrived, schedule.Queues.Backlog));
    }

    [Fact]
    public void A_caller_sets_the_weights_and_is_told_of_each_slot()
    {
        List<int> served = [];
        Schedule schedule = Run(OneCell(3), new()
        {
            Slots = 6,
            Fairness = Fairness.None,
            KeepsSlots = false,
            SetWeights = weights => weights.Users[weights.Slot % 3] *= 2,
            OnSlot = slot => served.Add((int)slot.Objective * slot.Links.Single().User),
        });

        Assert.Equal([0, 2, 4, 0, 2, 4], served);
        Assert.Equal((0, 1, null), (schedule.Slots.Count, schedule.JainUsers, schedule.Queues));
        Assert.Contains("Cells[0] at NaN", Assert.Throws<InvalidOperationException>(
            () => Run(OneCell(1), new() { SetWeights = weights => weights.Cells[0] = double.NaN })).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_cancelled_slot_counts_for_nothing(int finished)
    {
        using var stop = new CancellationTokenSource();
        var options = new ScheduleOptions
        {
            Traffic = Traffic.FromTrace(Enumerable.Range(0, 20).Select(slot => new Arrival(slot, "u0", 3))),
            SetWeights = weights =>
            {
                if (weights.Slot == finished)
                {
                    stop.Cancel();
                }
            },
        };

        Schedule schedule = Scheduler.Run(OneCell(1), options, stop.Token);

        Assert.Equal((true, finished, 3 * finished, 2 * finished), (schedule.Interrupted, schedule.Slots.Count, schedule.Queues!.Arrived, schedule.Queues.Backlog));
        Assert.Equal(finished == 0 ? 0 : 2, schedule.Queues.BacklogGrowth, 1e-12);
        Assert.Equal(finished == 0, schedule.Queues.MeanDelay is null);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(65_535, 65_535)]
    [InlineData(65_537, 65_536)]
    [InlineData(1_000_003, 1_000_000)]
    [InlineData(int.MaxValue, int.MaxValue - 32_767)]
    public void A_long_delay_keeps_its_first_16_bits(int delay, int reported)
    {
        var tally = new DelayTally();
        tally.Add(1, 94);
        tally.Add(delay, 1);
        tally.Add(int.MaxValue, 5);

        Assert.Equal(reported, tally.Percentile(95));
    }

    [Fact]
    public void Huge_arrivals_are_counted_at_once_and_what_cannot_be_is_refused()
    {
        Assert.Equal(1, Run(OneCell(3), new() { Slots = 300, Fairness = Fairness.Queue, Traffic = Traffic.Poisson(1e12) }).Queues!.Backlog / 9e14, 1e-6);
        Assert.Equal(0, Run(OneCell(3), new() { Traffic = Traffic.Poisson(double.Epsilon) }).Queues!.Arrived);
        Assert.Throws<UnsupportedProblemException>(() => Run(OneCell(3), new() { Slots = 400, Traffic = Traffic.Poisson(1e12) }));
        Assert.Throws<UnsupportedProblemException>(() => Run(OneCell(3), new() { Fairness = Fairness.Queue }));
        Assert.Throws<UnsupportedProblemException>(() => Run(OneCell(3), new() { Traffic = Traffic.FromTrace([new(0, "u3")]) }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Traffic.AtLoad(double.NaN));
        Assert.Throws<ArgumentException>(() => Traffic.FromTrace([new(-1, "u0")]));
        Assert.Throws<ArgumentException>(() => Traffic.FromTrace([]));
    }

    [Fact]
    public void A_study_averages_the_delay_over_the_drops_that_have_one()
    {
        // With one cell and one user, a drop in reach has the closed form's delay of 1.5 and a capacity of 1. Any other has neither.
        Study study = new Study { Drops = 40, Scenario = Scenario.Paper.With("users", 1).With("cells", 1).With("macros", 0).With("fading", "none").With("power_dbm", 20) }
            .With("slots", 2000).With("fairness", "queue").Sweep("load", 0.0, 0.5);

        IReadOnlyList<StudyRow> rows = study.Run(cancellation: TestContext.Current.CancellationToken).Rows;

        Assert.InRange(Mean(0.5, "exact", "no_delivery"), 0.1, 0.9);
        Assert.Equal(1 - Mean(0.5, "exact", "no_delivery"), Mean(0.5, "exact", "capacity"), 1e-6);
        Assert.Equal(1.5, Mean(0.5, "exact", "mean_delay"), 0.1);
        Assert.Equal(Mean(0.5, "exact", "mean_delay"), Mean(0.5, "mrcg", "mean_delay"));
        Assert.Equal((double.NaN, 1), (Mean(0, "exact", "mean_delay"), Mean(0, "exact", "no_delivery")));

        double Mean(double load, string algorithm, string metric) =>
            rows.Single(row => row.Point["load"].Equals(load) && row.Algorithm == algorithm && row.Metric == metric).Mean;
    }

    [Fact]
    public void A_study_gives_a_trace_to_the_users_that_each_drop_has()
    {
        Study study = new Study { Drops = 3, Algorithms = [Algorithm.Exact], Scenario = Scenario.Paper.With("cells", 1).With("macros", 0).With("power_dbm", 90) }
            .WithTraffic(Traffic.FromTrace([new(0, "u1", 2), new(0, "u2", 3)])).Sweep("users", 1, 2);

        IEnumerable<StudyRow> rows = study.Run(cancellation: TestContext.Current.CancellationToken).Rows;

        Assert.Equal([1.5, 3], rows.Where(row => row.Metric == "mean_delay").Select(row => row.Mean));
    }

    private static Schedule Run(Network network, ScheduleOptions options) => Scheduler.Run(network, options, TestContext.Current.CancellationToken);

    private static Network OneCell(int users) => SchedulerTests.OneCell([.. Enumerable.Repeat(1.0, users)]);
}
