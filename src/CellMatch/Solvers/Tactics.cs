namespace CellMatch.Solvers;

/// <summary>What an anytime algorithm spends its work on.</summary>
[Flags]
internal enum Tactics
{
    /// <summary>Lowering the bound by branch and bound, up to a proof.</summary>
    Prove = 1,

    /// <summary>Raising the answer by local search, beyond a first incumbent.</summary>
    Improve = 2,
}
