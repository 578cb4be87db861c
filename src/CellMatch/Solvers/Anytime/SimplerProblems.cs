using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// A start for power control and for several channels, from the plain problem: at full power, filling the channels one after
/// another. Whatever follows can only improve on it.
/// </summary>
internal static class SimplerProblems
{
    /// <summary>The share of the run that the start may take. Among channels later searches gain more than a better start does.</summary>
    private const double Share = 0.25, ShareAtFullPower = 0.1;

    /// <summary>The most steps for each cell on each channel, so that a run without limits moves on.</summary>
    private const long MostStepsEachCell = 20_000_000;

    public static Subsolver<SolveState> Subsolver { get; } = new("simpler-problems", Role.Setup, Run)
    {
        Applies = state => state.HasLinkWeights && state.Table.Rules is { PowerControl: true } or { Channels: > 1 },
    };

    /// <summary>Offers the start. Without power control it also lowers the bound, to the first channel's times the channels. The later channels' bounds are of no use.</summary>
    private static IEnumerable<Turn> Run(SolveState state)
    {
        Job job = state.Job;
        LinkTable table = job.Table;
        SolveOptions plain = job.Options with { Rules = table.Rules with { PowerControl = false, Channels = 1 } };
        long steps = Math.Min((long)(job.Control.ExpectedSteps * (table.Rules.PowerControl ? Share : ShareAtFullPower)) / table.Channels, MostStepsEachCell * table.CellCount);
        double[] weights = [.. job.Network.UserWeight];
        Network network = job.Network.WithWeights(weights, job.Network.CellWeight);
        List<Assignment> pairs = [];
        for (int channel = 0; channel < table.Channels; channel++)
        {
            using Scratch.Loan loan = job.Scratch.Lend();
            var pacer = new Pacer(job.Control);
            if (Presolve.Run(network, plain.Rules, job.Scratch, pacer) is not { } remaining)
            {
                break;
            }

            job.Control.Spend(pacer.Steps);
            var algorithm = new AnytimeAlgorithm(Subsolver.Name, channel == 0 ? state.Tactics : Tactics.Improve, state.Sizes);
            Answer answer = algorithm.Run(new Job(remaining, plain, job.Control.Part(steps), job.Scratch));
            if (channel == 0 && !table.Rules.PowerControl)
            {
                _ = state.Best.Tighten(table.Channels * answer.BoundGiven(remaining.WorthOf(answer.Pairs)));
            }

            // A user of weight 0 has no links, which keeps it off the later channels.
            foreach (Assignment pair in answer.Pairs)
            {
                pairs.Add(pair with { Channel = channel });
                weights[pair.User] = 0;
            }

            state.Best.Offer([.. pairs]);
            job.Control.Report(state.Best);
            if (answer.Pairs.Length == 0 || job.Control.ShouldStop)
            {
                break;
            }
        }

        yield return 0;
    }
}
