namespace CellMatch.Studies;

/// <summary>Runs one unit after another: a drop at every point of a group. One thread owns an evaluator.</summary>
internal sealed class UnitEvaluator(StudyPlan plan, CancellationToken cancellation)
{
    private readonly DropEvaluator evaluator = new(plan, cancellation);

    /// <summary>By member, then by column. An amount is NaN where its algorithm skipped the drop.</summary>
    private readonly double[] amounts = new double[plan.ValuesOfUnit], bases = new double[plan.ValuesOfUnit], values = new double[plan.ValuesOfUnit];

    /// <summary>The metrics of the last unit, by member and then by column; NaN where there is none.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>False if the unit was cancelled, and so must not be counted.</summary>
    public bool Evaluate(int group, long drop)
    {
        for (int member = 0, at = 0; member < plan.Groups.Size; member++)
        {
            if (!evaluator.Evaluate(plan.Groups.PointOf(group, member), drop))
            {
                return false;
            }

            foreach (var (algorithm, metric) in plan.Columns)
            {
                Outcome outcome = evaluator.Outcomes[algorithm];
                amounts[at] = outcome.Slots > 0 ? metric.Value(outcome) : double.NaN;
                bases[at] = outcome.Slots > 0 && metric.Base is not null ? metric.Base(outcome) : 1;
                values[at] = metric.Of(amounts[at], bases[at]);
                at++;
            }
        }

        return true;
    }

    /// <summary>Adds the last unit to the tallies of its group.</summary>
    public void AddTo(Tally[] tallies)
    {
        for (int at = 0; at < amounts.Length; at++)
        {
            if (!double.IsNaN(amounts[at]))
            {
                tallies[at].Add(amounts[at], bases[at]);
            }
        }

        Contrast[] contrasts = plan.Contrasts;
        int columns = plan.Columns.Length;
        for (int at = 0; at < contrasts.Length; at++)
        {
            var (member, column, otherMember, otherColumn) = contrasts[at];
            double difference = values[(member * columns) + column] - values[(otherMember * columns) + otherColumn];
            if (!double.IsNaN(difference))
            {
                tallies[values.Length + at].Add(difference);
            }
        }
    }
}
