using CellMatch.Frames;

namespace CellMatch.Formats.Fields;

/// <summary>What a frame states of its <see cref="EqualTimeBaseline"/>. An objective of NaN is none.</summary>
internal sealed record BaselineFigures(double Objective, IReadOnlyList<double> Throughputs, int Starved, double Jain, bool KeepsProtected)
{
    /// <summary>In the first release a need counted as met within this share of a slot.</summary>
    private const double NeedTolerance = 1e-10;

    public static BaselineFigures? Of(Frame frame) => frame.Baseline is not { } baseline ? null
        : new(baseline.Objective ?? double.NaN, baseline.Throughputs, baseline.Starved, baseline.Jain, baseline.KeepsProtected);

    /// <summary>The baseline in frames of the first release, which had every cell on in every channel. Stored files fix it: it never changes.</summary>
    public static BaselineFigures OfFirstRelease(Frame frame)
    {
        Network network = frame.Network;
        Rules rules = frame.Rules;
        double[] transmit = [.. network.CellPower];
        int[] users = [.. frame.Users.Select(user => user.User)];
        int[] cells = Array.ConvertAll(users, user => rules.Pairing == Pairing.Diagonal ? user : Permit.StrongestCell(network, user));
        double[] rates = [.. users.Zip(cells, RateOf)];
        Dictionary<int, int> sharing = cells.Where((_, at) => rates[at] > 0).CountBy(cell => cell).ToDictionary();
        double[] turns = Array.ConvertAll(cells, cell => Math.Max(1, (double)sharing.GetValueOrDefault(cell) / rules.Channels));
        double[] got = [.. rates.Zip(turns, (rate, turn) => rate / turn)];
        var throughputs = new double[network.Users.Length];
        foreach (var (user, throughput) in users.Zip(got))
        {
            throughputs[user] = throughput;
        }

        int starved = rates.Count(rate => rate == 0);
        User[] members = Array.ConvertAll(users, user => network.Users[user]);
        double objective = frame.Goal switch
        {
            FrameGoal.Shortest when starved > 0 => double.NaN,
            FrameGoal.Shortest => members.Select((user, at) => Whole(turns[at] * Whole(user.Demand / rates[at]))).Max(),
            FrameGoal.MaxMin => members.Select((user, at) => got[at] / user.Demand).Min(),
            _ => Math.Exp(members.Select((user, at) => user.Weight * Math.Log(got[at])).Sum() / members.Sum(user => user.Weight)),
        };
        return new(objective, throughputs, starved, FrameAccount.JainOf(got), network.ProtectedUsers.All(user => Holds(user, network.ServingCell[user])));

        double RateOf(int user, int cell) => Holds(user, cell) ? rules.Rate?.Of(LinkLevels.Of(network, user, cell, transmit)) ?? 1 : 0;

        bool Holds(int user, int cell)
        {
            var condition = new LinkCondition(rules.Reliability);
            double ceiling = LinkCondition.Ceiling(transmit[cell] * network.Gains.Between(user, cell), network.UserThreshold[user]);
            double load = network.Gains.HeardCells(user).ToArray().Zip(network.Gains.HeardGains(user).ToArray())
                .Sum(heard => heard.First == cell ? 0 : condition.Load(ceiling, transmit[heard.First] * heard.Second));
            return condition.Holds(ceiling, network.UserNoise[user], load);
        }
    }

    private static double Whole(double need) => Math.Ceiling(need - (NeedTolerance * Math.Min(need, 1)));
}
