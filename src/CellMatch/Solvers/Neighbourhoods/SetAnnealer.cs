using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// Anneals which carriers of a subproblem are on, at full power, and values each set by its heaviest matching. Loads are rounded up,
/// so what it finds holds.
/// </summary>
internal sealed class SetAnnealer(Subproblem problem, Scratch scratch)
{
    /// <summary>Temperatures, as shares of what a carrier of the first set is worth on average.</summary>
    private const double Hottest = 0.2, Coldest = 0.002;

    private readonly OpenMatching matching = new(problem, scratch);
    private readonly OpenLanes lanes = new(problem, MidpointRounding.ToPositiveInfinity, scratch);
    private readonly List<int> on = [];
    private long steps;

    public long Steps => steps + matching.Steps + lanes.Steps;

    /// <summary>Walks from a set for about this many steps, and writes the best set that it meets.</summary>
    public void Run(IEnumerable<int> start, long mostSteps, SearchResult best, ref RandomStream random, RunControl control)
    {
        foreach (int carrier in start)
        {
            Switch(carrier);
        }

        double value = Evaluate(best);
        double unit = Math.Max(value, 0) / Math.Max(1, on.Count);
        long first = Steps;
        var pacer = new Pacer(control, mostSteps);
        while (!pacer.Tick(Steps - first - pacer.Steps))
        {
            double temperature = unit * Hottest * Math.Pow(Coldest / Hottest, (double)pacer.Steps / mostSteps);
            double least = value + (temperature * Math.Log(1 - random.NextDouble()));
            value = TryMove(least, best, ref random) ?? value;
        }
    }

    /// <summary>Switches a carrier, and half the time switches off another in exchange. Null, with both switched back, if that is worth too little.</summary>
    private double? TryMove(double least, SearchResult best, ref RandomStream random)
    {
        int carrier = random.Next(problem.CarrierCount);
        int other = on.Count > 0 && !on.Contains(carrier) && random.Next(2) == 0 ? on[random.Next(on.Count)] : -1;
        SwitchBoth(carrier, other);
        double value = Evaluate(best);
        if (value >= least)
        {
            return value;
        }

        SwitchBoth(carrier, other);
        return null;
    }

    /// <summary>The present set's value, or minus infinity if it breaks a requirement. A set that beats the best replaces it.</summary>
    private double Evaluate(SearchResult best)
    {
        for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
        {
            steps += 3;
            if (lanes.HoldingOption(group) < 0)
            {
                return double.NegativeInfinity;
            }
        }

        ReadOnlySpan<int> carriers = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(on);
        double value = matching.Solve(carriers, lanes.Alive);
        if (value > best.Value)
        {
            best.Value = value;
            matching.Record(carriers, best.Options);
            for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
            {
                best.Options[group] = lanes.HoldingOption(group);
            }
        }

        return value;
    }

    private void SwitchBoth(int carrier, int other)
    {
        Switch(carrier);
        if (other >= 0)
        {
            Switch(other);
        }
    }

    private void Switch(int carrier)
    {
        bool wasOn = on.Remove(carrier);
        if (!wasOn)
        {
            on.Add(carrier);
        }

        lanes.Switch(carrier, isOn: !wasOn);
    }
}
