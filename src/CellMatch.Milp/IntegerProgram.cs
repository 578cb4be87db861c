using CellMatch.Plans;
using CellMatch.Plans.Search;
using CellMatch.Solvers.Seam;

namespace CellMatch.Milp;

/// <summary>The problem as an integer program, to solve here or to hand to another solver.</summary>
public static class IntegerProgram
{
    internal const string Legend = "CellMatch: x_USER_CELL[_CHANNEL] pairs them, z_CELL is on, p_CELL is its share of full power. Numbers count from 1.";

    /// <summary>The algorithm <c>milp</c>: the paper's branch and bound (UB&amp;B, WB&amp;B) on SCIP, in process, on one thread.</summary>
    public static Algorithm Scip { get; } = new ScipAlgorithm();

    /// <summary>Writes the program in CPLEX LP format, at full precision. For a network in outage the program has no solution.</summary>
    /// <param name="network">The network.</param>
    /// <param name="writer">Where the text goes.</param>
    /// <param name="rules">The problem posed; null for <see cref="Rules.Default"/>.</param>
    /// <exception cref="UnsupportedProblemException">The rules have no linear program, or it would be too large.</exception>
    public static void WriteLp(Network network, TextWriter writer, Rules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        LpWriter.Write(ForExport(network, rules ?? Rules.Default), writer);
    }

    /// <summary>Writes the program in free MPS format, at full precision. It minimises minus the objective, as MPS readers expect.</summary>
    /// <inheritdoc cref="WriteLp"/>
    public static void WriteMps(Network network, TextWriter writer, Rules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        MpsWriter.Write(ForExport(network, rules ?? Rules.Default), writer);
    }

    /// <summary>Writes the program of a plan for coverage or cheapest in CPLEX LP format. It has the objective, and does not break ties.</summary>
    /// <param name="network">The network.</param>
    /// <param name="writer">Where the text goes.</param>
    /// <param name="options">The plan that is posed.</param>
    /// <exception cref="UnsupportedProblemException">The options pose no linear program, or it would be too large.</exception>
    public static void WritePlanLp(Network network, TextWriter writer, PlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        LpWriter.Write(ForExport(network, options), writer);
    }

    /// <summary>The same in free MPS format. For coverage it minimises minus the weight served.</summary>
    /// <inheritdoc cref="WritePlanLp"/>
    public static void WritePlanMps(Network network, TextWriter writer, PlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        MpsWriter.Write(ForExport(network, options), writer);
    }

    private static LinearModel ForExport(Network network, PlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(options);
        if (PlanRefusals.Of(network, options with { Solve = options.Solve with { Algorithm = Scip } }) is string refusal)
        {
            throw OutsideAlgorithm.Unsupported(refusal);
        }

        var problem = new PlanProblem(network, options);
        Ranking ranking = SettingPlanner.RankingOf(problem);
        bool isHopeless = SettingPlanner.PlainObstacle(problem) is not null || (ranking.SeeksCheapest && ranking.Target > problem.TotalWeight);
        LinearModel? model = isHopeless ? null : PlanFormulation.Of(problem, ranking, () => false)!.Model;
        return model is { Variables.Count: > 0 } ? model : PlanFormulation.Trivial(ranking.SeeksCheapest, isFeasible: !isHopeless);
    }

    private static LinearModel ForExport(Network network, Rules rules)
    {
        if (new ScipAlgorithm().WhyNot(rules) is string refusal)
        {
            throw OutsideAlgorithm.Unsupported(refusal);
        }

        if (Verifier.IsOutage(network, rules))
        {
            return Formulation.Trivial("outage", isFeasible: false);
        }

        var problem = PresolvedProblem.Of(network, rules);
        if (problem.LinkCount == 0)
        {
            return Formulation.Trivial("nobody_in_reach", isFeasible: true);
        }

        return Formulation.Of(problem, new ModelStyle(IsRounded: false, HasConflictRows: true), OutsideRun.Unlimited())!;
    }
}
