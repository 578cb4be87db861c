using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Annealing;

/// <summary>
/// Simulated annealing over which cells are on, at full power on one channel. A sweep tries to switch each cell once. It makes every switch that gains,
/// and one that loses with a chance that falls with the loss and with the temperature. Slots and frames both get their answers from here.
/// </summary>
internal sealed class CellAnnealer
{
    /// <summary>The clock is looked at between stretches of this many cells.</summary>
    private const int CellsEachStretch = 64;

    /// <summary>Below this share of the first temperature little changes any more, so a run goes from there straight to 0.</summary>
    private const double Cold = 0.2;

    /// <summary>What a cell pays for being on, as a share of the temperature. Cells that serve nobody would otherwise be on half the time, and jam others.</summary>
    private const float Toll = 0.5f;

    /// <summary>Quantiles of the exponential distribution, since a logarithm would cost as much as trying a switch.</summary>
    private static readonly float[] Quantiles = ExponentialQuantiles(256);

    private readonly ActiveCells active;
    private readonly GuardLoads? guards;
    private readonly bool[] best;
    private RandomStream random;

    /// <param name="matrix">The cells and their links.</param>
    /// <param name="rate">The rates; null if a link counts 1.</param>
    /// <param name="random">Its draws.</param>
    /// <param name="scratch">The calling thread's.</param>
    public CellAnnealer(LoadMatrix matrix, RateModel? rate, RandomStream random, Scratch scratch)
    {
        Matrix = matrix;
        this.random = random;
        active = new ActiveCells(matrix, rate, scratch);
        guards = matrix.Candidates.Network.ProtectedUsers.Length == 0 ? null : new GuardLoads(matrix, scratch);
        best = scratch.Take<bool>(matrix.CellCount);
    }

    public LoadMatrix Matrix { get; }

    /// <summary>About the work of a sweep.</summary>
    public long StepsEachSweep => 5 * active.StepsEachCell * Matrix.CellCount / 4;

    /// <summary>What the cells that are on are worth, as a multiple of the heaviest weight.</summary>
    public double Value => active.Value;

    /// <inheritdoc cref="ActiveCells.SetWeights"/>
    public void SetWeights(ReadOnlySpan<double> userWeights, Pacer pacer)
    {
        active.SetWeights(userWeights);
        pacer.Count(3L * Matrix.LaneCount);
    }

    /// <summary>Lists the links that the cells serve at present.</summary>
    public void AddLinksTo(List<ServedLink> links, int channel, Pacer pacer)
    {
        for (int place = 0; place < Matrix.CellCount; place++)
        {
            if (active.LinkOf(place) is { } link)
            {
                links.Add(link with { Channel = channel });
            }
        }

        pacer.Count(Matrix.LaneCount + (10L * Matrix.CellCount));
    }

    /// <summary>Switches on the cells of some links, as far as the guards allow, and all others off. Without links it switches on every cell: from
    /// there a descent leaves the sturdiest links, while from an empty set it would take the first that it met.</summary>
    public void StartFrom(ReadOnlySpan<ServedLink> links, Pacer pacer)
    {
        best.AsSpan(0, Matrix.CellCount).Fill(links.IsEmpty);
        foreach (ServedLink link in links)
        {
            if (Matrix.PlaceOf(link.Cell) < Matrix.CellCount)
            {
                best[Matrix.PlaceOf(link.Cell)] = true;
            }
        }

        ReturnToBest(pacer);
    }

    /// <summary>Cools from a temperature to 0, and ends at the best set that it had after any sweep, or at the start. False if the pacer cut it short.</summary>
    /// <param name="sweeps">Their number. The last is at a temperature of 0.</param>
    /// <param name="heat">The first temperature, as a share of what a cell that is on is worth on average.</param>
    /// <param name="pacer">Counts the work.</param>
    public bool Anneal(int sweeps, double heat, Pacer pacer)
    {
        double most = active.Value;
        double hottest = heat * most / Math.Max(1, active.IsOn.Count(true));
        active.IsOn.CopyTo(best);
        bool isRunning = true;
        for (int left = sweeps - 1; left >= 0 && isRunning; left--)
        {
            isRunning = Sweep(left == 0 ? 0 : (float)(hottest * (Cold + ((1 - Cold) * left / sweeps))), pacer);
            if (active.Value is double value && value >= most)
            {
                most = value;
                active.IsOn.CopyTo(best);
            }
        }

        ReturnToBest(pacer);
        return isRunning;
    }

    private static float[] ExponentialQuantiles(int count)
    {
        var quantiles = new float[count];
        for (int i = 0; i < count; i++)
        {
            quantiles[i] = (float)-Math.Log((i + 0.5) / count);
        }

        return quantiles;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(float temperature, Pacer pacer)
    {
        float toll = Toll * temperature;
        ReadOnlySpan<bool> isOn = active.IsOn;
        for (int first = 0; first < isOn.Length; first += CellsEachStretch)
        {
            int end = Math.Min(isOn.Length, first + CellsEachStretch);
            int visits = end - first;
            for (int place = first; place < end; place++)
            {
                // A cell that gains nothing stays off, or goes off.
                float least = -temperature * Quantiles[random.Next(Quantiles.Length)];
                float gain = active.GainOfSwitch(place) + (isOn[place] ? toll : -toll);
                if ((gain > least || (gain == 0 && isOn[place])) && TrySwitch(place))
                {
                    visits++;
                }
            }

            if (pacer.Tick(visits * active.StepsEachCell))
            {
                return false;
            }
        }

        return true;
    }

    private bool TrySwitch(int place)
    {
        bool isOn = active.IsOn[place];
        if (!isOn && guards?.Allow(place) == false)
        {
            return false;
        }

        guards?.Add(place, isOn ? -1 : 1);
        active.Switch(place);
        return true;
    }

    /// <summary>Cells go off first, to make room at the guards.</summary>
    private void ReturnToBest(Pacer pacer)
    {
        foreach (bool wanted in (ReadOnlySpan<bool>)[false, true])
        {
            for (int place = 0; place < Matrix.CellCount; place++)
            {
                if (best[place] == wanted && active.IsOn[place] != wanted && TrySwitch(place))
                {
                    pacer.Count(active.StepsEachCell);
                }
            }
        }
    }
}
