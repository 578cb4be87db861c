using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Distributed;

/// <summary>Lets the cells play a fixed number of rounds. The answer is the last round's: nobody picks the best of them.</summary>
internal sealed class DistributedAlgorithm() : Algorithm("distributed")
{
    /// <summary>Cells explore, then only take sure gains, then only retreat; by the last round any cell that hears an alarm has left.</summary>
    private const int Exploring = 140, Settling = 190, Rounds = 200;

    internal override string? Refusal(Rules rules) => rules switch
    {
        { PowerControl: true } => "The algorithm 'distributed' plays at full power: the least powers need every gain in one place. Leave power control out, or use 'auto'.",
        { Rate: not null } => "The algorithm 'distributed' plays for links that hold or fail: no cell learns what rate it takes from others. Leave the rate out, or use 'auto'.",
        _ => null,
    };

    internal override Answer Run(Job job)
    {
        LinkTable table = job.Table;
        var medium = new Medium(table);
        CellAgent?[] agents =
        [
            .. Enumerable.Range(0, table.CellCount * table.Channels)
                .Select(carrier => table.HasLinks(carrier % table.CellCount) ? new CellAgent(new RandomStream(job.Options.Seed, carrier)) : null),
        ];
        double bound = CountingBound.Of(table);
        var curve = new List<double>(Rounds);
        var pacer = new Pacer(job.Control);
        long messages = 0;
        List<Assignment> lastSafe = [];
        medium.Play(agents);
        for (int round = 1; round <= Rounds && job.Control.StepsLeft > 0 && Decide(agents, medium, round, pacer); round++)
        {
            medium.Play(agents);
            messages += ((long)table.LinkCount * table.Channels) + medium.Signals;
            job.Control.Spend(((10L * table.LinkCount) + job.Network.Gains.EntryCount) * table.Channels);

            // Cells that failed fall silent, which only helps the others; but a round with an alarm is no answer.
            if (!medium.HasAlarm)
            {
                lastSafe.Clear();
                lastSafe.AddRange(medium.Served);
            }

            double value = job.Network.WorthOf(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(lastSafe));
            curve.Add(medium.HasAlarm ? 0 : value);
            job.Control.Report(value, bound);
        }

        return new Answer([.. lastSafe], bound) { Learning = new LearningTrace(messages, curve.AsReadOnly()) };
    }

    /// <summary>False if the run was interrupted.</summary>
    private static bool Decide(CellAgent?[] agents, Medium medium, int round, Pacer pacer)
    {
        double youth = round switch
        {
            < Exploring => 1 - ((double)round / Exploring),
            <= Settling => 0,
            _ => (double)(Settling - round) / (Rounds - Settling),
        };
        for (int carrier = 0; carrier < agents.Length; carrier++)
        {
            if (agents[carrier] is { } agent)
            {
                Observation seen = medium.ObservedBy(carrier);
                agent.Decide(seen, youth);
                if (pacer.Tick(20 + (50L * seen.Reports.Length)))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
