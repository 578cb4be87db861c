namespace CellMatch.Solvers.Annealing;

/// <summary>Anneals a slot under any rules: one channel after another, each for the users that the others leave. Under power control all cells use their full power.</summary>
internal sealed class SlotAnnealer
{
    private readonly CellAnnealer annealer;
    private readonly int userCount, channels;
    private readonly double[] openWeights;

    /// <summary>The slot's links, channel after channel, and room to build the next ones.</summary>
    private List<ServedLink> links = [], next = [];

    /// <summary>The channel whose cells the annealer has on, if they are those of <see cref="links"/>.</summary>
    private int? loadedChannel;

    /// <param name="matrix">The cells and their links.</param>
    /// <param name="rules">The rules that it was made for.</param>
    /// <param name="random">Its draws.</param>
    /// <param name="scratch">The calling thread's.</param>
    public SlotAnnealer(LoadMatrix matrix, Rules rules, RandomStream random, Scratch scratch)
    {
        annealer = new CellAnnealer(matrix, rules.Rate, random, scratch);
        userCount = matrix.Candidates.Network.UserNoise.Length;
        channels = Math.Min(rules.Channels, userCount);
        openWeights = channels > 1 ? scratch.Take<double>(userCount) : [];
        links.Capacity = matrix.CellCount;
    }

    /// <summary>About the work of a sweep over every channel.</summary>
    public long StepsEachSweep => annealer.StepsEachSweep * channels;

    /// <summary>The slot as it stands. It is good until the next change.</summary>
    public ReadOnlySpan<ServedLink> Links => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(links);

    public static Assignment[] PairsOf(ReadOnlySpan<ServedLink> links)
    {
        var pairs = new Assignment[links.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = new Assignment(links[i].User, links[i].Cell) { Channel = links[i].Channel };
        }

        return pairs;
    }

    /// <summary>Takes the cells of some links as the next run's start. They need not hold, but must be in the order of their channels.</summary>
    public void StartFrom(ReadOnlySpan<ServedLink> start)
    {
        links.Clear();
        links.AddRange(start);
        loadedChannel = null;
    }

    /// <summary>Anneals each channel once. If the pacer cuts that short, the later channels are left empty.</summary>
    /// <param name="weights">By user.</param>
    /// <param name="sweeps">See <see cref="CellAnnealer.Anneal"/>.</param>
    /// <param name="heat">The same.</param>
    /// <param name="pacer">Counts the work.</param>
    public void Run(ReadOnlySpan<double> weights, int sweeps, double heat, Pacer pacer)
    {
        next.Clear();
        ReadOnlySpan<ServedLink> later = Links;
        for (int channel = 0; channel < channels; channel++)
        {
            int count = 0;
            while (count < later.Length && later[count].Channel == channel)
            {
                count++;
            }

            if (loadedChannel != channel)
            {
                annealer.StartFrom(later[..count], pacer);
            }

            later = later[count..];
            annealer.SetWeights(channels == 1 ? weights : WithoutTaken(weights, later, pacer), pacer);
            bool isRunning = annealer.Anneal(sweeps, heat, pacer);
            int before = next.Count;
            annealer.AddLinksTo(next, channel, pacer);
            loadedChannel = channel;
            if (!isRunning || (next.Count == before && later.IsEmpty))
            {
                break;
            }
        }

        (links, next) = (next, links);
    }

    private double[] WithoutTaken(ReadOnlySpan<double> weights, ReadOnlySpan<ServedLink> later, Pacer pacer)
    {
        weights[..userCount].CopyTo(openWeights);
        foreach (ServedLink link in next)
        {
            openWeights[link.User] = 0;
        }

        foreach (ServedLink link in later)
        {
            openWeights[link.User] = 0;
        }

        pacer.Count((userCount / 4) + next.Count + later.Length);
        return openWeights;
    }
}
