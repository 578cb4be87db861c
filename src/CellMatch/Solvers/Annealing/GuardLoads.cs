using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Annealing;

/// <summary>What is left of each guard's budget while cells of a <see cref="LoadMatrix"/> go on and off, in whole numbers that are rounded to be safe.</summary>
internal sealed class GuardLoads
{
    private const long Budget = 1L << 40;

    private readonly int[] first;
    private readonly (int Guard, long Load)[] loads;
    private readonly long[] borne;

    public GuardLoads(LoadMatrix matrix, Scratch scratch)
    {
        Network network = matrix.Candidates.Network;
        GainMatrix gains = network.Gains;
        ReadOnlySpan<Link> guards = matrix.Candidates.Guards.AsSpan(0, network.ProtectedUsers.Length);
        borne = scratch.Filled(guards.Length, 0L);
        first = scratch.Filled(matrix.CellCount + 3, 0);
        foreach (ref readonly Link guard in guards)
        {
            foreach (int cell in gains.HeardCells(guard.User))
            {
                first[matrix.PlaceOf(cell) + 2]++;
            }
        }

        for (int place = 2; place < matrix.CellCount + 3; place++)
        {
            first[place] += first[place - 1];
        }

        loads = scratch.Take<(int, long)>(first[matrix.CellCount + 2]);
        for (int number = 0; number < guards.Length; number++)
        {
            ref readonly Link guard = ref guards[number];
            ReadOnlySpan<int> heard = gains.HeardCells(guard.User);
            ReadOnlySpan<double> row = gains.HeardGains(guard.User);
            for (int i = 0; i < heard.Length; i++)
            {
                double share = matrix.Candidates.Condition.Load(guard.Ceiling, network.CellPower[heard[i]] * row[i]) / guard.Budget;
                loads[first[matrix.PlaceOf(heard[i]) + 1]++] = (number, 1 + (long)(Math.Min(share, 1) * Budget));
            }
        }
    }

    /// <summary>Whether every guard stands a cell that is off.</summary>
    public bool Allow(int place)
    {
        foreach (var (guard, load) in LoadsOf(place))
        {
            if (borne[guard] + load > Budget)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds a cell's loads, or with a sign of -1 takes them away.</summary>
    public void Add(int place, int sign)
    {
        foreach (var (guard, load) in LoadsOf(place))
        {
            borne[guard] += sign * load;
        }
    }

    private ReadOnlySpan<(int Guard, long Load)> LoadsOf(int place) => loads.AsSpan(first[place]..first[place + 1]);
}
