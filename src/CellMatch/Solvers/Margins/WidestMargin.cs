namespace CellMatch.Solvers.Margins;

/// <summary>Among the best answers, finds the one whose least margin is largest. A margin is a served or protected user's SINR over its threshold.</summary>
/// <remarks>
/// An answer has a least margin of m exactly if it is feasible with every threshold raised by m, and its objective does not depend on the
/// thresholds. So the widest margin is the largest raise that keeps the optimum. Each trial of a raise is an ordinary solve. One that keeps
/// the optimum gives an answer, and one whose bound falls below the optimum rules out that raise and all larger ones.
/// </remarks>
internal static class WidestMargin
{
    /// <summary>The search ends once no answer can be this much wider. It is half of what the manual promises.</summary>
    private const double ResolutionDb = 0.005;

    /// <summary>The raise grows by this step, which doubles each time, until a trial fails. Then the interval is halved.</summary>
    private const double FirstStepDb = 0.5;

    /// <summary>
    /// At fixed powers an interval this narrow holds few answers' margins, so a trial just above the last one ends the search sooner than halving
    /// would. Least powers give exactly the margin that was asked for, so under power control it would gain nothing.
    /// </summary>
    private const double NarrowDb = 0.3, JustAboveDb = 0.001;

    /// <summary>After so many trials the interval is only halved, which bounds their number.</summary>
    private const int MostTrialsJustAbove = 14;

    /// <summary>
    /// A trial may end once its bound is this share below the optimum. That must be far more than solvers forgive when they round a cutoff
    /// to whole weights, or they would seek only answers above the optimum.
    /// </summary>
    private const double CutoffShare = 1e-8;

    /// <summary>Why the widest margin cannot be sought under these rules or by this algorithm, with a remedy; null if it can.</summary>
    public static string? Refusal(SolveOptions options) => options switch
    {
        { Rules.Reliability: not null } =>
            "The widest margin and a reliability do not combine: under fading a link has no one SINR to take its margin from. Raise the reliability instead.",
        { Rules.Rate.IsShannon: true } =>
            "The widest margin and Shannon rates do not combine: every SINR counts in the objective, so there are no ties to choose among. "
            + "Raise the threshold instead, or use a rate table.",
        { Algorithm.SeeksOptimum: false } =>
            $"The widest margin is a choice among the best answers, which '{options.Algorithm}' does not seek. Use the algorithm 'auto' or 'exact'.",
        _ => null,
    };

    /// <summary>The widest answer found within the limits, and whether none is wider.</summary>
    /// <param name="network">With any cost of handovers.</param>
    /// <param name="options">The algorithm and the rules.</param>
    /// <param name="best">A proved optimum.</param>
    /// <param name="control">Of the whole solve.</param>
    public static (Assignment[] Pairs, bool IsWidest) Find(Network network, SolveOptions options, Assignment[] best, RunControl control)
    {
        if (best.Length == 0)
        {
            return (best, true);
        }

        long stepsBefore = control.StepsSpent;
        Measurement measurement = control.Measure("widest-margin");
        double optimum = Rating.WorthOf(network, best, options.Rules.Rate);
        double reachedDb = LeastMarginDb(network, best);
        double failedDb = double.PositiveInfinity;
        double ruledOutDb = double.PositiveInfinity;
        double stepDb = FirstStepDb;
        Assignment[] widest = best;
        for (int trial = 0; !control.ShouldStop && failedDb - reachedDb > ResolutionDb; trial++)
        {
            bool triesJustAbove = failedDb - reachedDb < NarrowDb && trial < MostTrialsJustAbove && !options.Rules.PowerControl;
            double raiseDb = reachedDb + (triesJustAbove ? JustAboveDb : Math.Min(stepDb, (failedDb - reachedDb) / 2));
            Answer answer = SolveRaised(network, options, raiseDb, optimum, control);
            double worth = Rating.WorthOf(network, answer.Pairs, options.Rules.Rate);
            if (Reaches(worth, optimum))
            {
                widest = answer.Pairs;
                reachedDb = Math.Max(raiseDb, LeastMarginDb(network, widest));
                stepDb *= 2;
            }
            else
            {
                // A trial that a limit cuts short may fail without a proof.
                failedDb = raiseDb;
                ruledOutDb = Reaches(answer.BoundGiven(worth), optimum) ? ruledOutDb : raiseDb;
            }
        }

        measurement.End(control.StepsSpent - stepsBefore, hasAnswered: widest != best, hasBounded: false);
        return (widest, ruledOutDb - reachedDb <= ResolutionDb);
    }

    private static bool Reaches(double worth, double optimum) => worth >= optimum * (1 - Solver.WeightRounding);

    private static Answer SolveRaised(Network network, SolveOptions options, double raiseDb, double optimum, RunControl control)
    {
        Network raised = network.WithThresholdsTimes(Decibels.ToLinear(raiseDb));
        return raised.ProtectedUsers.Length > 0 && Verifier.IsOutage(raised, options.Rules) ? Answer.Proved([])
            : Solver.RunAlgorithm(raised, options, start: null, control.Part(control.StepsLeft), cutoff: optimum * (1 - CutoffShare));
    }

    private static double LeastMarginDb(Network network, Assignment[] pairs)
    {
        var transmit = new double[network.CellPower.Length];
        double least = double.PositiveInfinity;
        for (int channel = 0, seen = 0; seen < pairs.Length; channel++)
        {
            // A protected user fares best on a channel without links, so those after the last link need no look.
            Rating.SwitchOn(network, pairs, channel, transmit);
            foreach (int user in network.ProtectedUsers)
            {
                least = Math.Min(least, MarginOf(user, network.ServingCell[user]));
            }

            foreach (Assignment pair in pairs)
            {
                if (pair.Channel == channel)
                {
                    least = Math.Min(least, MarginOf(pair.User, pair.Cell));
                    seen++;
                }
            }
        }

        return Decibels.FromLinear(least);

        double MarginOf(int user, int cell) => LinkLevels.Of(network, user, cell, transmit).Sinr / network.UserThreshold[user];
    }
}
