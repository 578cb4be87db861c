namespace CellMatch;

/// <summary>What the links of an association receive, and what their rates are worth. The pairs must name users and cells of the network.</summary>
internal static class Rating
{
    private const int StackLimit = 256;

    /// <summary>Writes each pair's levels.</summary>
    public static void Measure(Network network, ReadOnlySpan<Assignment> pairs, Span<LinkLevels> levels)
    {
        int cells = network.CellPower.Length;
        Span<double> transmit = cells <= StackLimit ? stackalloc double[cells] : new double[cells];
        for (int channel = 0, seen = 0; seen < pairs.Length; channel++)
        {
            SwitchOn(network, pairs, channel, transmit);
            for (int i = 0; i < pairs.Length; i++)
            {
                if (pairs[i].Channel == channel)
                {
                    levels[i] = LinkLevels.Of(network, pairs[i].User, pairs[i].Cell, transmit);
                    seen++;
                }
            }
        }
    }

    /// <summary>Each pair's rate; 1 without a model.</summary>
    public static double[] RatesOf(Network network, ReadOnlySpan<Assignment> pairs, RateModel? rate)
    {
        var rates = new double[pairs.Length];
        if (rate is null)
        {
            Array.Fill(rates, 1);
            return rates;
        }

        Span<LinkLevels> levels = pairs.Length <= StackLimit ? stackalloc LinkLevels[pairs.Length] : new LinkLevels[pairs.Length];
        Measure(network, pairs, levels);
        for (int i = 0; i < rates.Length; i++)
        {
            rates[i] = rate.Of(levels[i]);
        }

        return rates;
    }

    /// <summary>The objective: the sum of user weight times cell weight times rate, less any cost of handovers.</summary>
    public static double WorthOf(Network network, ReadOnlySpan<Assignment> pairs, RateModel? rate) =>
        rate is null ? network.WorthOf(pairs) : WorthAt(network, pairs, RatesOf(network, pairs, rate));

    public static double WorthAt(Network network, ReadOnlySpan<Assignment> pairs, ReadOnlySpan<double> rates)
    {
        double sum = 0;
        for (int i = 0; i < pairs.Length; i++)
        {
            sum += network.WorthOf(pairs[i].User, pairs[i].Cell, rates[i]);
        }

        return sum;
    }

    /// <summary>Writes the power that each cell transmits on a channel.</summary>
    public static void SwitchOn(Network network, ReadOnlySpan<Assignment> pairs, int channel, Span<double> transmit)
    {
        for (int cell = 0; cell < transmit.Length; cell++)
        {
            transmit[cell] = network.IsAlwaysOn[cell] ? network.CellPower[cell] : 0;
        }

        foreach (ref readonly Assignment pair in pairs)
        {
            if (pair.Channel == channel)
            {
                transmit[pair.Cell] = pair.Power?.Milliwatts ?? network.CellPower[pair.Cell];
            }
        }
    }
}
