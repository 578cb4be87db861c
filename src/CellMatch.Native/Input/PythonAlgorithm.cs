using CellMatch.Formats;
using CellMatch.Native.Commands;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;
using CellMatch.Studies;

namespace CellMatch.Native.Input;

/// <summary>
/// A Python function among a study's algorithms. Where a drop is one slot, it answers all drops beforehand, in their order and in batches.
/// In a schedule or a frame its network depends on its earlier answers, so it is asked for each as that comes.
/// </summary>
internal sealed class PythonAlgorithm
{
    /// <summary>The networks in one question to a function that takes them one by one, and the most gains in any question.</summary>
    private const int UsualBatch = 256, MostGains = 1 << 24;

    private readonly Dialogue dialogue;
    private readonly int? batchSize;
    private readonly Dictionary<(int Point, long Drop), Assignment[]> known = [];

    /// <param name="name">Its name in the study.</param>
    /// <param name="batchSize">The most networks that it takes at once; null if it takes no batch.</param>
    /// <param name="dialogue">The way to it.</param>
    public PythonAlgorithm(string name, int? batchSize, Dialogue dialogue)
    {
        this.batchSize = batchSize;
        this.dialogue = dialogue;
        Algorithm = Algorithm.From(name, (network, options, stop) =>
            known.GetValueOrDefault(DropEvaluator.Current) ?? (IsAhead ? [] : Ask([network], options.Rules, [options.Seed], DropEvaluator.Current.Drop, stop)[0]));
    }

    public Algorithm Algorithm { get; }

    /// <summary>Whether it answers beforehand.</summary>
    public bool IsAhead { get; set; }

    /// <summary>Has it answer every drop of a point.</summary>
    /// <exception cref="InfeasibleAnswerException">An answer fails the verifier.</exception>
    public void AnswerAhead(StudyPlan plan, int point, int threads, CancellationToken cancellation)
    {
        StudyPoint at = plan.Points[point];
        long seed = plan.Study.Seed, drops = plan.Study.DropsOf(Algorithm);
        Rules rules = at.EstimatorOf(seed, 0)?.Rules ?? at.Solve.Rules;
        Network sample = Seen(0);
        int size = (int)Math.Clamp(MostGains / Math.Max(1.0, (double)sample.Users.Length * sample.Cells.Length), 1, batchSize ?? UsualBatch);
        for (long first = 0; first < drops; first += size)
        {
            var networks = new Network[Math.Min(size, drops - first)];
            new ParallelBatch(networks.Length, threads).Run((index, _) => networks[index] = Seen(first + index), cancellation);

            // A function that takes one network gets none that is filled up.
            bool areApart = batchSize is null && networks.DistinctBy(network => (network.Users.Length, network.Cells.Length)).Skip(1).Any();
            foreach (var (index, part) in networks.Chunk(areApart ? 1 : networks.Length).Index())
            {
                Answer(part, first + index);
            }
        }

        Network Seen(long drop)
        {
            Network truth = at.NetworkOf(at.Scenario.Generator.Draw(seed, drop, keepPositions: true));
            return at.EstimatorOf(seed, drop)?.EstimateOf(truth, slot: 0) ?? truth;
        }

        void Answer(Network[] networks, long first)
        {
            long[] seeds = [.. networks.Select((_, index) => DropEvaluator.SeedOf(seed, first + index))];
            foreach (var (index, pairs) in Ask(networks, rules, seeds, first, cancellation).Index())
            {
                known[(point, first + index)] = pairs;

                // The study words the fault. It comes now, and not after hours of further answers.
                if (!Verifier.Passes(networks[index], pairs, rules, out _))
                {
                    _ = new DropEvaluator(plan, cancellation).Evaluate(point, first + index);
                }
            }
        }
    }

    private Assignment[][] Ask(Network[] networks, Rules rules, long[] seeds, long firstDrop, CancellationToken cancellation)
    {
        Reply question = NetworkArrays.Of(networks, isBatch: true, isSparse: null);
        seeds.CopyTo(question.Integers("seed", 0), 0);
        question.Text("algorithm", Algorithm.Name);
        question.Number("first_drop", firstDrop);
        RuleKeywords.Add(question, rules);
        Assignment[][] found = [];
        dialogue.Ask(question, answer => found = Understood(answer, networks, rules), cancellation);
        return found;
    }

    private Assignment[][] Understood(Request request, Network[] networks, Rules rules)
    {
        try
        {
            var answers = new Answers(request, goal: null, "answer", "channel", "power_dbm");
            answers.CheckShapes((networks.Length, networks.Max(network => network.Users.Length), networks.Max(network => network.Cells.Length)));
            return [.. networks.Select((network, index) =>
                answers.Pairs(index, network, rules.Pairing == Pairing.Free && answers.ImpliesDiagonal(network) ? rules with { Pairing = Pairing.Diagonal } : rules))];
        }
        catch (Exception error) when (error is UsageException or InputException)
        {
            throw new UsageException($"The algorithm {Names.Quote(Algorithm.Name)} gave no answer that fits. {error.Message}");
        }
    }
}
