namespace CellMatch.Solvers.Exact;

/// <summary>
/// Estimates what it costs to cut between two units: how much each one's likely options are loaded by the carriers that the other is
/// likely to switch on, and how heavy they are. It only guides the order of the search.
/// </summary>
internal sealed class UnitCoupling
{
    private readonly Subproblem problem;
    private readonly Items items;
    private readonly Scratch scratch;

    // By option; by item; by unit and then carrier; by unit.
    private readonly double[] likelihood, itemShare, exposure, unitWeight;

    public UnitCoupling(Subproblem problem, Items items, Scratch scratch)
    {
        this.problem = problem;
        this.items = items;
        this.scratch = scratch;
        likelihood = scratch.Take<double>(problem.OptionCount);
        itemShare = scratch.Filled(items.Count, 0.0);
        exposure = scratch.Filled(items.UnitCount * problem.Stride, 0.0);
        unitWeight = scratch.Filled(items.UnitCount, 0.0);
        using Scratch.Loan loan = scratch.Lend();
        SumExposure(WeighOptions());
    }

    /// <summary>The work of making it and of one <see cref="Fill"/>.</summary>
    public long Steps => (problem.OptionCount * (long)problem.Stride / 2) + (3L * items.UnitCount * items.Count);

    /// <summary>How likely a link is to be the one that its cell uses, from how much more crowded it is than the cell's least crowded.</summary>
    public static double Likelihood(double excessCrowding) => 1 / (1 + (excessCrowding * (0.6 + (0.3 * excessCrowding))));

    /// <summary>How likely an option is beside the others of its unit, on no particular scale.</summary>
    public double LikelihoodOf(int option) => likelihood[option];

    /// <summary>Gives a sweep its couplings, with each unit's part in them lowered at random by up to the share <paramref name="blur"/>.</summary>
    public void Fill(SweepOrder sweep, double blur, ref RandomStream random)
    {
        using Scratch.Loan loan = scratch.Lend();
        Span<double> scale = scratch.Take<double>(items.UnitCount).AsSpan(0, items.UnitCount);
        double heaviest = 0;
        foreach (double weight in unitWeight.AsSpan(0, items.UnitCount))
        {
            heaviest = double.MaxNative(heaviest, weight);
        }

        for (int unit = 0; unit < scale.Length; unit++)
        {
            scale[unit] = Math.Sqrt(unitWeight[unit] / heaviest) * (1 - (blur * random.NextDouble()));
        }

        ReadOnlySpan<Item> all = items.All;
        for (int unit = 0; unit < scale.Length; unit++)
        {
            Span<double> coupling = sweep.Row(unit);
            ReadOnlySpan<double> exposed = ExposureOf(unit);
            coupling.Clear();
            for (int i = 0; i < all.Length; i++)
            {
                coupling[all[i].Unit] += exposed[all[i].Carrier] * itemShare[i] * scale[unit] * scale[all[i].Unit];
            }
        }

        sweep.Symmetrise();
    }

    private Span<double> ExposureOf(int unit) => exposure.AsSpan(unit * problem.Stride, problem.Stride);

    /// <summary>Sets each option's likelihood, and returns their sums by unit.</summary>
    private double[] WeighOptions()
    {
        double[] crowding = scratch.Take<double>(problem.OptionCount);
        double[] leastCrowding = scratch.Filled(items.UnitCount, double.PositiveInfinity);
        foreach (var (_, first, end, unit) in items.All)
        {
            for (int option = first; option < end; option++)
            {
                crowding[option] = Kernels.ClippedSum(problem.Loads(problem[option]));
                leastCrowding[unit] = double.MinNative(leastCrowding[unit], crowding[option]);
            }
        }

        double[] totals = scratch.Filled(items.UnitCount, 0.0);
        foreach (var (_, first, end, unit) in items.All)
        {
            for (int option = first; option < end; option++)
            {
                double weight = problem[option].Weight / problem[first].Weight;
                likelihood[option] = Likelihood(crowding[option] - leastCrowding[unit]) * weight * weight;
                totals[unit] += likelihood[option];
            }
        }

        return totals;
    }

    private void SumExposure(double[] totalLikelihood)
    {
        int[] lastCarrierOfUser = scratch.Filled(problem.UserCount, -1);
        for (int i = 0; i < items.Count; i++)
        {
            var (carrier, first, end, unit) = items.All[i];
            Span<double> exposed = ExposureOf(unit);
            for (int index = first; index < end; index++)
            {
                ref readonly Option option = ref problem[index];
                double share = likelihood[index] / totalLikelihood[unit];
                Kernels.AddClipped(problem.Loads(option), share, exposed);
                itemShare[i] += share;
                unitWeight[unit] += share * option.Weight;

                // Carriers on different channels meet only over users.
                int rival = lastCarrierOfUser[option.User];
                if (rival >= 0 && problem.Carriers[rival].Channel != problem.Carriers[carrier].Channel)
                {
                    exposed[rival] += share;
                }

                lastCarrierOfUser[option.User] = carrier;
            }

            exposed[carrier] += itemShare[i];
        }
    }
}
