using CellMatch.Frames;
using CellMatch.Frames.Baseline;
using CellMatch.Frames.Goals;

namespace CellMatch;

/// <summary>
/// The usual practice, to hold a frame against: every cell is on at full power, each user takes its strongest allowed cell, and a cell gives
/// equal time to those of its users that then hold their threshold. With several channels each cell uses them all or has one of its own,
/// whichever does better. It may starve users and break protected ones. No planned frame has a worse <see cref="Objective"/>.
/// </summary>
public sealed class EqualTimeBaseline
{
    /// <summary>A frame that gives every user the baseline's throughput may differ from it by this share, since it sums them slot by slot.</summary>
    private const double Rounding = 1e-10;

    private EqualTimeBaseline(Goal goal, FixedAssociation association)
    {
        Method = $"strongest cell, all cells on{(association.Cells.HasChannelPlan ? " with a channel each" : "")}, equal time";
        int[] users = goal.Problem.Users;
        int channels = association.Cells.ChannelsEachCell;
        double[] throughputs = goal.Problem.ByUser(user => association.Rates[user] / association.TurnsOf(user));
        Throughputs = throughputs.AsReadOnly();
        Links = association.UsersOfCell.Sum(cell => Math.Min(cell.Count(), channels));
        Starved = users.Count(user => association.Rates[user] == 0);
        KeepsProtected = association.Cells.KeepsProtected();
        Jain = FrameAccount.JainOf(Array.ConvertAll(users, user => throughputs[user]));
        Objective = goal switch
        {
            ShortestGoal when !IsValid => null,
            _ when !IsValid => 0,
            MaxMinGoal fair => fair.ValueOf(throughputs),
            ProportionalGoal fair => fair.ValueOf(throughputs),
            _ => association.UsersOfCell.Max(SlotsFor),
        };

        // Every user of a cell gets as many slots as its neediest.
        double SlotsFor(IGrouping<int, int> cell) =>
            Math.Ceiling(cell.Max(user => SlotLengths.WholeAtLeast(goal.Claims[user] / association.Rates[user])) * Math.Max(cell.Count(), channels) / channels);
    }

    /// <summary>
    /// Its score under the frame's goal. If it starves a user or breaks a protected one it is no valid frame, and has the worst score: null under
    /// <see cref="FrameGoal.Shortest"/>, and otherwise 0.
    /// </summary>
    public double? Objective { get; private set; }

    /// <summary>What each of the network's users gets in unit time; 0 for those that are protected or left out.</summary>
    public IReadOnlyList<double> Throughputs { get; }

    /// <summary>How many of the users that the frame serves get nothing.</summary>
    public int Starved { get; }

    /// <summary>Jain's index of the throughputs, over the users that the frame serves.</summary>
    public double Jain { get; }

    /// <summary>Whether every protected user holds its threshold with all cells on.</summary>
    public bool KeepsProtected { get; }

    /// <summary>The users that are served at any one time.</summary>
    internal int Links { get; }

    /// <summary>Whether it keeps the rules of a frame.</summary>
    internal bool IsValid => Starved == 0 && KeepsProtected;

    /// <summary>What it does, in words.</summary>
    internal string Method { get; }

    /// <summary>Why it is no valid frame, in words; null if it is one.</summary>
    internal string? Faults => (Starved, KeepsProtected) switch
    {
        (0, true) => null,
        (0, false) => "breaks a protected user",
        _ => FormattableString.Invariant($"starves {Starved} user{(Starved == 1 ? "" : "s")}{(KeepsProtected ? "" : " and breaks a protected user")}"),
    };

    /// <summary>The baseline of a problem with somebody to serve, and what it is worked out from.</summary>
    internal static (EqualTimeBaseline Baseline, FixedAssociation Association) Of(Goal goal)
    {
        FrameProblem problem = goal.Problem;
        var cellOf = new int[problem.UserCount];
        foreach (int user in problem.Users)
        {
            cellOf[user] = problem.Rules.Pairing == Pairing.Diagonal ? user : Permit.StrongestCell(problem.Network, user);
        }

        var shared = On(channelOf: null);
        if (problem.Rules.Channels == 1)
        {
            return shared;
        }

        var apart = On(ChannelPlan.Of(problem.Network, problem.Rules.Channels, problem.Users, cellOf));
        return apart.Baseline.Beats(shared.Baseline, goal) ? apart : shared;

        (EqualTimeBaseline Baseline, FixedAssociation) On(int[]? channelOf)
        {
            var association = new FixedAssociation(problem, new AllCellsOn(problem.Network, problem.Rules, channelOf), cellOf);
            return (new EqualTimeBaseline(goal, association), association);
        }
    }

    /// <summary>Takes the share objective of a frame that falls short of it only by rounding, so that equals compare as equal.</summary>
    internal void RoundTo(double objective)
    {
        if (objective < Objective && objective >= Objective * (1 - Rounding))
        {
            Objective = objective;
        }
    }

    private bool Beats(EqualTimeBaseline other, Goal goal) => IsValid && other.IsValid
        ? goal.Criterion.Beats(Objective.GetValueOrDefault(), other.Objective.GetValueOrDefault())
        : Starved < other.Starved || (KeepsProtected && !other.KeepsProtected);
}
