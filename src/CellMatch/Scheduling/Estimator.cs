using CellMatch.Radio;

namespace CellMatch.Scheduling;

/// <summary>
/// What algorithms see of one drop under imperfect knowledge: each gain with an error, and each threshold raised by a margin. All algorithms
/// see the same errors, which are drawn anew in each slot. One thread uses it.
/// </summary>
/// <param name="errorDb">The standard deviation of the normal error on each gain.</param>
/// <param name="marginDb">What is added to the thresholds of all users, and to the steps of a rate table.</param>
/// <param name="rules">The true ones.</param>
/// <param name="streams">The drop's random streams.</param>
internal sealed class Estimator(double errorDb, double marginDb, Rules rules, DropStreams streams)
{
    private readonly long seed = streams.SeedFor(Purpose.Estimates);

    /// <summary>The cells and users with the margin, which are the same in every slot.</summary>
    private Network? raised;

    /// <summary>The rules that algorithms see.</summary>
    public Rules Rules { get; } = marginDb > 0 && rules.Rate is { IsShannon: false } table ? rules with { Rate = Raised(table, marginDb) } : rules;

    /// <summary>The network that algorithms see in a slot, with the weights of the true one.</summary>
    public Network EstimateOf(Network truth, int slot)
    {
        raised ??= marginDb == 0 ? truth : new Network(
            truth.Cells, truth.Users.Select(user => user with { Threshold = user.Threshold is Ratio own ? Raised(own, marginDb) : null }),
            truth.Gains, truth.Noise, Raised(truth.Threshold, marginDb));
        Network estimate = raised.WithGains(errorDb == 0 ? truth.Gains : WithErrors(truth, slot), truth.IsFaded);
        return truth.HasHiddenWeights ? estimate.WithWeights(truth.UserWeight, truth.CellWeight) : estimate;
    }

    /// <summary>How an answer to an estimate fares on the true gains.</summary>
    public Score ScoreOf(Solution answer, Network truth)
    {
        // The answer kept the pairing as far as it could know the strongest cells.
        return new Score(truth, Verifier.Verify(truth, answer.Pairs, rules with { Pairing = Pairing.Free }), Verifier.IsOutage(truth, rules));
    }

    private static Ratio Raised(Ratio threshold, double db) => Ratio.FromDb(Math.Clamp(threshold.Db + db, -Decibels.Limit, Decibels.Limit));

    private static RateModel Raised(RateModel table, double db) => RateModel.FromTable(
        RateModel.TableName, table.Unit, [.. table.Steps.Select(step => new RateStep(Raised(step.Sinr, db), step.Rate)).DistinctBy(step => step.Sinr)]);

    /// <summary>The streams are laid out as those of fading, so a sweep over users or cells keeps the errors of the others.</summary>
    private GainMatrix WithErrors(Network truth, int slot)
    {
        var (rowStart, cells, gains) = GainRows.Of(truth.Gains);
        var estimates = new double[rowStart[^1]];
        (long, long) counts = default;
        for (int user = 0; user < rowStart.Length - 1; user++)
        {
            long key = DropStreams.NextKey(truth.ServingCell[user] >= 0, ref counts);
            RandomStream small = new(seed, slot, 2 * key), macro = new(seed, slot, (2 * key) + 1);
            for (int at = rowStart[user]; at < rowStart[user + 1]; at++)
            {
                double deviations = truth.IsAlwaysOn[cells[at]] ? macro.NextNormal() : small.NextNormal();
                estimates[at] = GainRows.InRange(gains[at] * Decibels.ToLinear(errorDb * deviations));
            }
        }

        return new GainRows(rowStart, cells, estimates).ToMatrix(truth.Cells.Length);
    }
}
