namespace CellMatch.Scheduling;

/// <summary>A Poisson process in slots. Empty slots cost nothing, and a full one takes about the same time at any mean.</summary>
internal static class PoissonArrivals
{
    /// <summary>Up to this mean, events are drawn one by one.</summary>
    private const double SmallMean = 24;

    /// <summary>The slots that have packets. Each enumeration gives the same.</summary>
    /// <param name="mean">The mean packets a slot.</param>
    /// <param name="random">The user's own stream.</param>
    public static IEnumerable<Batch> Of(double mean, RandomStream random)
    {
        // The process has no memory: from the start of any slot, the wait for the next packet is exponential.
        for (double slot = 0; mean > 0; slot++)
        {
            double wait = random.NextExponential() / mean;
            double emptySlots = Math.Floor(wait);
            slot += emptySlots;
            if (slot >= int.MaxValue)
            {
                yield break;
            }

            double restOfSlot = 1 - (wait - emptySlots);
            yield return new Batch((int)slot, 1 + EventsWithin(mean * restOfSlot, ref random));
        }
    }

    /// <summary>The events of a process of rate 1 within a time, which is a Poisson number with that mean.</summary>
    private static long EventsWithin(double time, ref RandomStream random)
    {
        long count = 0;
        while (time > SmallMean)
        {
            // The time of the n-th event has a gamma distribution, so one draw passes nearly all the events that fit.
            long events = (long)(time - (3 * Math.Sqrt(time)));
            double last = Gamma(events, ref random);
            if (last > time)
            {
                // Too many. The events before the last are uniform, so each step back goes to the latest of those.
                while (last > time)
                {
                    events--;
                    last *= Math.Exp(-random.NextExponential() / events);
                }

                return count + events;
            }

            count += events;
            time -= last;
        }

        for (double next = random.NextExponential(); next < time; next += random.NextExponential())
        {
            count++;
        }

        return count;
    }

    /// <summary>Marsaglia and Tsang's method, for a shape of 1 or more.</summary>
    private static double Gamma(double shape, ref RandomStream random)
    {
        double d = shape - (1.0 / 3);
        while (true)
        {
            double x = random.NextNormal();
            double v = Math.Pow(1 + (x / Math.Sqrt(9 * d)), 3);
            if (v > 0 && -random.NextExponential() < (x * x / 2) + (d * (1 - v + Math.Log(v))))
            {
                return d * v;
            }
        }
    }
}
