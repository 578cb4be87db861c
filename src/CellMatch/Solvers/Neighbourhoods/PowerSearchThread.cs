using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// One thread of a <see cref="PowerSearch"/>, with a set of its own. It takes a region around a carrier that is off, and again and again
/// refills it: one carrier that was off, then those that were on, then the rest, each if it fits. It keeps whatever is no worse.
/// </summary>
internal sealed class PowerSearchThread
{
    private const int RegionSize = 16, Refills = 12;

    private readonly Subproblem problem;
    private readonly bool[] isOn;
    private PowerSetState state;
    private RandomStream random;
    private double value = -1;

    public PowerSearchThread(Subproblem problem, RandomStream random)
    {
        this.problem = problem;
        this.random = random;
        isOn = new bool[problem.CarrierCount];

        // Every carrier has an option, so places are carriers.
        state = new PowerSetState(problem, Items.ByCarrier(problem, Scratch.None).All, Scratch.None, takesAnyOrder: true);
    }

    /// <summary>Its set at feasible powers; null until it has confirmed one.</summary>
    public Choice[]? Choices { get; private set; }

    /// <summary>Walks through some regions, from the incumbent if that has overtaken it. Returns the steps that it took.</summary>
    public long Walk(Incumbent incumbent, int regions, RunControl control)
    {
        if (incumbent.Value > value * (1 + Solver.WeightRounding))
        {
            value = incumbent.Value;
            for (int carrier = 0; carrier < isOn.Length; carrier++)
            {
                isOn[carrier] = incumbent[problem.Carriers[carrier]].Link >= 0;
            }
        }

        long before = state.Steps;
        for (int i = 0; i < regions && !control.IsInterrupted; i++)
        {
            Rework(PickRegion(), control);
        }

        return state.Steps - before + (100L * regions * isOn.Length);
    }

    private double WeightOf(int carrier) => problem[problem.FirstOption(carrier)].Weight;

    private double LoadOf(int source, int victim) => Math.Min(1, problem.Loads(problem[problem.FirstOption(victim)])[source]);

    private int[] PickRegion()
    {
        int centre = random.Next(isOn.Length);
        for (int tries = 0; tries < isOn.Length && isOn[centre]; tries++)
        {
            centre = random.Next(isOn.Length);
        }

        int[] carriers = [.. Enumerable.Range(0, isOn.Length)];
        var distance = new double[carriers.Length];
        foreach (int carrier in carriers)
        {
            distance[carrier] = carrier == centre ? double.NegativeInfinity : -(LoadOf(carrier, centre) + LoadOf(centre, carrier)) * Math.Pow(random.NextDouble(), 2);
        }

        Array.Sort(distance, carriers);
        return carriers[..Math.Min(RegionSize, carriers.Length)];
    }

    private void Rework(int[] region, RunControl control)
    {
        List<int> rest = [];
        Fill(0, Enumerable.Range(0, isOn.Length).Where(carrier => isOn[carrier] && !region.Contains(carrier)), rest);
        List<int> kept = [.. region.Where(carrier => isOn[carrier])];
        for (int refill = 0; refill < Refills && !control.IsInterrupted; refill++)
        {
            random.Shuffle(region.AsSpan());
            int[] off = Array.FindAll(region, carrier => !kept.Contains(carrier));
            List<int> filled = [];
            Fill(rest.Count, [.. off.Take(1), .. region.Where(kept.Contains), .. off.Skip(1)], filled);
            if (filled.Sum(WeightOf) >= kept.Sum(WeightOf))
            {
                kept = filled;
            }
        }

        List<int> last = [];
        Fill(rest.Count, kept, last);
        Keep([.. rest, .. last]);
    }

    /// <summary>Adds each carrier that fits to a level, and lists those.</summary>
    private void Fill(int level, IEnumerable<int> carriers, List<int> added)
    {
        foreach (int carrier in carriers)
        {
            int next = level + added.Count;
            if (state.TryAdd(next, carrier, state.NextChoice(next, carrier, -1)) >= 0)
            {
                added.Add(carrier);
            }
        }
    }

    /// <summary>Moves to the set that the state holds, if it is another, no worse and truly feasible.</summary>
    private void Keep(List<int> set)
    {
        double worth = set.Sum(WeightOf);
        if (worth < value * (1 - Solver.WeightRounding) || set.TrueForAll(carrier => isOn[carrier]) || state.Confirm(set.Count) < 0)
        {
            return;
        }

        Array.Clear(isOn);
        set.ForEach(carrier => isOn[carrier] = true);
        value = worth;
        var result = new SearchResult(problem, 0, Scratch.None);
        state.Record(set.Count, result.Options, result.Shares);
        Choices = result.ChoicesWithRoom();
    }
}
