using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>A caller's function as an algorithm. Nothing that it returns is trusted, and the bound is ours.</summary>
internal sealed class OwnAlgorithm(string name, Func<Network, SolveOptions, CancellationToken, IEnumerable<Assignment>> solve) : Algorithm(Checked(name))
{
    /// <summary>The longest wait that the runtime's timers take.</summary>
    private const double LongestTimerSeconds = int.MaxValue / 1000;

    internal override bool SetsPowers => true;

    internal override Answer Run(Job job)
    {
        Network network = WithVisibleWeights(job.Network);
        Rules rules = job.Options.Rules;
        Assignment[] pairs = Ask(network, job);
        if (!Verifier.Passes(network, pairs, rules, out _))
        {
            // What fails without a violation is a silent link.
            Verification found = Verifier.Verify(network, pairs, rules);
            pairs = found.IsFeasible ? [.. pairs.Where((_, at) => found.Links[at].Holds)]
                : throw new InfeasibleAnswerException(Name, network, pairs, found.Violations);
        }

        if (rules.PowerControl)
        {
            SettlePowers(pairs, job);
        }

        return new Answer(pairs, CountingBound.Of(job.Table));
    }

    private static string Checked(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Any(char.IsControl))
        {
            throw new ArgumentException("The name of an algorithm must be one line of text.", nameof(name));
        }

        return name;
    }

    // A scheduler's weights are in arrays that only this library sees, and that the next slot overwrites.
    private static Network WithVisibleWeights(Network network)
    {
        if (!network.HasHiddenWeights)
        {
            return network;
        }

        IEnumerable<Cell> cells = network.Cells.Zip(network.CellWeight, (cell, weight) => cell with { Weight = weight });
        IEnumerable<User> users = network.Users.Zip(network.UserWeight, (user, weight) => user with { Weight = weight });
        return new Network(cells, users, network.Gains, network.Noise, network.Threshold) { IsFaded = network.IsFaded };
    }

    // Powers that the function chose are part of its answer. If it chose none, its links get the least, as ours do.
    private static void SettlePowers(Assignment[] pairs, Job job)
    {
        if (Array.TrueForAll(pairs, pair => pair.Power is null))
        {
            LeastPowers.Lower(job.Table, pairs, job.Control);
            return;
        }

        foreach (ref Assignment pair in pairs.AsSpan())
        {
            pair = pair with { Power = pair.Power ?? job.Network.Cells[pair.Cell].Power };
        }
    }

    private Assignment[] Ask(Network network, Job job)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Control.Cancellation);
        double secondsLeft = job.Control.SecondsLeft;
        if (secondsLeft < LongestTimerSeconds)
        {
            stop.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, secondsLeft)));
        }

        try
        {
            IEnumerable<Assignment> answer = solve(network, job.Options, stop.Token)
                ?? throw new InfeasibleAnswerException(Name, network, [], ["It returned null instead of a list of assignments."]);

            // One pair more than there are users is already a violation, so an endless sequence ends here.
            return [.. answer.Take(network.Users.Length + 1)];
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return [];
        }
        finally
        {
            if (stop.IsCancellationRequested)
            {
                job.Control.NoteLimit();
            }
        }
    }
}
