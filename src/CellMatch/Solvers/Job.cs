using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>What an algorithm is given: a presolved network that is not in outage, the options, the limits and buffers.</summary>
internal readonly record struct Job(Workspace Workspace, SolveOptions Options, RunControl Control)
{
    public LinkTable Table => Workspace.Table;

    public Network Network => Table.Network;
}
