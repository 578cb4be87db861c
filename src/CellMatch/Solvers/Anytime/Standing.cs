using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>The best answer that a solve has been offered, and its least bound.</summary>
internal sealed class Standing(Job job)
{
    public Assignment[] Pairs { get; private set; } = [];

    public double Value { get; private set; }

    public double Bound { get; private set; } = CountingBound.Of(job.Table);

    public bool IsOver => IsOverWith(0);

    /// <summary>Whether the solve may end, given that a search holds an answer of this value besides.</summary>
    public bool IsOverWith(double held)
    {
        double value = Math.Max(Value, held);
        return value > job.Enough || Bound <= Math.Max(value, job.Cutoff) * (1 + (Solver.WeightRounding / 2)) || job.Control.ShouldStop;
    }

    public void Consider(Assignment[] pairs)
    {
        double value = job.Table.WorthOf(pairs);
        if (value > Value)
        {
            Pairs = pairs;
            Value = value;
        }

        Report(0);
    }

    /// <summary>Says whether the bound fell.</summary>
    public bool Lower(double bound)
    {
        bool falls = bound < Bound;
        Bound = Math.Min(Bound, bound);
        return falls;
    }

    /// <summary>Reports progress, given that a search holds an answer of this value besides.</summary>
    public void Report(double held) => job.Control.Report(Math.Max(Value, held), Bound);
}
