using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Solves a network twice: with one of its <see cref="Hubs"/> as a protected pair, and without that link. Every answer lies in one of
/// these branches, so the greater of their bounds is valid.
/// </summary>
internal sealed class HubBranches(Job job, Algorithm algorithm, double toBeat)
{
    /// <summary>The shares of the work and of the time limit that the branches may take, and the first one's share of that.</summary>
    private const double ShareOfWork = 0.8, ShareOfTime = 0.25, ShareOfFirstBranch = 0.7;

    /// <summary>The most steps for each cell, so that a run without limits moves on.</summary>
    private const long MostStepsEachCell = 200_000_000;

    /// <summary>A hub worth less than this share of the answer costs the other bounds too little to solve the network twice.</summary>
    private const double LeastShareOfHub = 0.04;

    private Assignment[] best = [];
    private double cutoff = toBeat;
    private double bound;

    public static Subsolver<SolveState> Subsolver { get; } = new("hub-branches", Role.Setup, Run) { Applies = state => Hubs.MayExistIn(state.Table) };

    /// <summary>The answer has no pairs unless they are worth more than the value to beat.</summary>
    public Answer Solve(Link hub)
    {
        double steps = Math.Min(ShareOfWork * job.Control.StepsLeft, ShareOfTime * job.Control.StepsOfTimeLimit);
        RunControl allowance = job.Control.Part((long)Math.Min(steps, MostStepsEachCell * job.Table.CellCount));
        SolveBranch(job.Network.WithProtected(hub.User, hub.Cell), [new Assignment(hub.User, hub.Cell)], allowance, ShareOfFirstBranch);
        SolveBranch(job.Network.WithBarred(hub.User, hub.Cell), [], allowance, share: 1);
        return new Answer(best, bound);
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var pacer = new Pacer(state.Control);
        Link? found = Hubs.Heaviest(state.Table, pacer);
        yield return pacer.Steps;
        if (found is Link hub && hub.Weight >= LeastShareOfHub * state.Best.Value)
        {
            var algorithm = new AnytimeAlgorithm(Subsolver.Name, state.Tactics, state.Sizes);
            Answer answer = new HubBranches(state.Job, algorithm, state.Best.ToBeat).Solve(hub);
            state.Best.Offer(answer.Pairs);
            _ = state.Best.Tighten(answer.BoundGiven(state.Table.WorthOf(answer.Pairs)));
            yield return 0;
        }
    }

    private void SolveBranch(Network network, Assignment[] forced, RunControl allowance, double share)
    {
        using Scratch.Loan loan = job.Scratch.Lend();
        var pacer = new Pacer(allowance);
        if (Presolve.Run(network, job.Table.Rules, job.Scratch, pacer) is not { } table)
        {
            bound = double.PositiveInfinity;
            return;
        }

        allowance.Spend(pacer.Steps);
        double given = job.Table.WorthOf(forced);
        RunControl control = allowance.Part((long)(share * allowance.StepsLeft));
        Answer answer = algorithm.Run(new Job(table, job.Options, control, job.Scratch) { Cutoff = Math.Max(0, cutoff - given) });
        double worth = table.WorthOf(answer.Pairs);
        double value = given + worth;
        bound = Math.Max(bound, given + answer.BoundGiven(worth));
        if (value > cutoff)
        {
            best = [.. forced, .. answer.Pairs];
            cutoff = value;
        }
    }
}
