namespace CellMatch.Studies;

/// <summary>What one algorithm achieved on one drop. Under a schedule, amounts are summed over the slots.</summary>
internal sealed class Outcome
{
    public double Slots, Served, ExpectedServed, Objective, Outages, Proofs, SumRate, JainRates, FullPower, SavedPower, Rounds, Messages, Seconds;

    /// <summary>The optimum where it is known and otherwise the best bound on it, and how far the objective stays below.</summary>
    public double Reference, Shortfall, KnownOptima;

    /// <summary>The links that hold on the true gains, and the slots in which the answer breaks a protected user there.</summary>
    public double Held, ProtectedBroken;

    /// <summary>Under a goal, where a drop counts as one slot.</summary>
    public double LeastThroughput, GeometricMean, JainThroughputs, FrameLength;

    /// <summary>Of a plan.</summary>
    public double Cost;

    public Percentiles Throughputs;

    public Schedule? Schedule;

    public void Clear()
    {
        Slots = Served = ExpectedServed = Objective = Outages = Proofs = SumRate = JainRates = FullPower = SavedPower = 0;
        Rounds = Messages = Seconds = Reference = Shortfall = KnownOptima = Held = ProtectedBroken = 0;
        LeastThroughput = GeometricMean = JainThroughputs = FrameLength = Cost = 0;
        Throughputs = default;
    }
}
