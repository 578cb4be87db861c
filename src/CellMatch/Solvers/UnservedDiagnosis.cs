namespace CellMatch.Solvers;

internal static class UnservedDiagnosis
{
    public static UnservedUser[] Explain(Solution solution) =>
    [
        .. Enumerable.Range(0, solution.Network.Users.Length).Except(solution.Network.ProtectedUsers).Except(solution.Pairs.Select(pair => pair.User))
            .Select(user => new UnservedUser(user, solution.Status == SolveStatus.Infeasible ? UnservedReason.Outage : UnservedReason.CrowdedOut)),
    ];
}
