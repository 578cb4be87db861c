using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Rates;

/// <summary>Every link at full power, but for those that then fail, or break a protected user.</summary>
internal sealed class FullPowerAlgorithm() : FixedPairsAlgorithm("full-power")
{
    internal override bool SetsPowers => true;

    public static Assignment[] Serve(in Job job)
    {
        LinkTable table = job.Table;
        IEnumerable<Assignment> pairs =
            from cell in Enumerable.Range(0, table.CellCount)
            where table.HasLinks(cell)
            select new Assignment(table.LinksOf(cell)[0].User, cell) { Power = table.Rules.PowerControl ? table.Network.Cells[cell].Power : null };
        return ThatHold(job, [.. pairs]);
    }

    internal override Answer Run(Job job) => new(Serve(job), CountingBound.Of(job.Table));
}
