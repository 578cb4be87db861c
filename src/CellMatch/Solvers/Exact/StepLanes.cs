using System.Runtime.Intrinsics;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// A subproblem under power control with one lane for each pair, the heaviest carriers first. A pair's options differ only by a factor
/// on the power that they need, so a lane has the loads of its easiest, and a step for each: that factor, and its worth.
/// </summary>
internal sealed class StepLanes
{
    /// <summary>Rows over the lanes are padded to a multiple of this.</summary>
    public const int Width = 8;

    /// <summary>The tables take memory with the square of the lanes.</summary>
    private const int MostLanes = 1024;

    private readonly Subproblem problem;
    private readonly List<int[]> options = [];
    private readonly double[] factors, worths, loadsOn, leewayOf, loadsFrom;

    public StepLanes(Subproblem problem, Scratch scratch)
    {
        this.problem = problem;
        List<int> carriers = [];
        List<int> first = [0];
        foreach (int carrier in Enumerable.Range(0, problem.CarrierCount).Where(HasOptions).OrderByDescending(carrier => problem.OptionsOf(carrier)[0].Weight))
        {
            options.AddRange(Enumerable.Range(problem.FirstOption(carrier), problem.OptionsOf(carrier).Length).GroupBy(option => problem[option].User).Select(Rising));
            carriers.AddRange(Enumerable.Repeat(carrier, options.Count - carriers.Count));
            first.Add(options.Count);
        }

        Carrier = [.. carriers];
        First = [.. first];
        Stride = (options.Count + Width - 1) & -Width;
        MostSteps = options.Select(steps => steps.Length).DefaultIfEmpty().Max();
        int holders = options.Count + RequirementCount;
        factors = scratch.Filled(MostSteps * Stride, double.PositiveInfinity);
        worths = scratch.Filled(MostSteps * Stride, 0.0);
        loadsOn = scratch.Filled(holders * Stride, 0.0);
        leewayOf = scratch.Filled(holders * Stride, 0.0);
        loadsFrom = scratch.Filled(problem.CarrierCount * Stride, 0.0);
        Floor = scratch.Filled(Stride, 1.0);
        Least = scratch.Filled(Stride, 0.0);
        User = scratch.Filled(Stride, -1.0);
        for (int lane = 0; lane < options.Count; lane++)
        {
            FillLane(lane);
        }

        for (int holder = 0; holder < holders; holder++)
        {
            FillLoadsOn(holder, holder < options.Count ? options[holder][0] : problem.FirstOption(problem.CarrierCount + holder - options.Count));
        }

        Cliques = options.Count <= LaneCliques.MostLanes ? new LaneCliques(options.Count, AreRivals) : null;
    }

    public int Count => options.Count;

    /// <summary>Null if the lanes are too many.</summary>
    public LaneCliques? Cliques { get; }

    public int Stride { get; }

    public int MostSteps { get; }

    /// <summary>Guards and frozen links. As holders they are numbered after the lanes.</summary>
    public int RequirementCount => problem.GroupCount - problem.CarrierCount;

    /// <summary>The n-th heaviest carrier owns the lanes from <c>First[n]</c> up to <c>First[n + 1]</c>.</summary>
    public int[] First { get; }

    // By lane. Floors and least powers are shares of the carrier's full power, and users are doubles so that vectors can compare them.
    public int[] Carrier { get; }

    public double[] Floor { get; }

    public double[] Least { get; }

    public double[] User { get; }

    public static bool Suit(Subproblem problem) =>
        problem is { HasPowerControl: true, Table.Rules.Rate: not null }
        && Enumerable.Range(0, problem.CarrierCount).Sum(carrier => problem.OptionsOf(carrier).ToArray().DistinctBy(option => option.User).Count()) <= MostLanes;

    public static Vector512<double> At(double[] row, int index) => Vector512.LoadUnsafe(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(row), (nuint)index);

    public int StepsOf(int lane) => options[lane].Length;

    public int OptionOf(int lane, int step) => options[lane][step];

    public double Factor(int lane, int step) => factors[(step * Stride) + lane];

    public double Worth(int lane, int step) => worths[(step * Stride) + lane];

    /// <summary>The load on a holder from a lane's carrier at full power.</summary>
    public double LoadOn(int holder, int lane) => loadsOn[(holder * Stride) + lane];

    /// <summary>The reciprocal of that: the share of its power that the carrier may add for each unit of the holder's room.</summary>
    public double Leeway(int holder, int lane) => leewayOf[(holder * Stride) + lane];

    // The same for a vector of lanes.
    public Vector512<double> Factors(int lane, int step) => At(factors, (step * Stride) + lane);

    public Vector512<double> Worths(int lane, int step) => At(worths, (step * Stride) + lane);

    public Vector512<double> LoadsOn(int holder, int lane) => At(loadsOn, (holder * Stride) + lane);

    public Vector512<double> Leeways(int holder, int lane) => At(leewayOf, (holder * Stride) + lane);

    /// <summary>The loads of a carrier at full power on a vector of lanes.</summary>
    public Vector512<double> LoadsFrom(int carrier, int lane) => At(loadsFrom, (carrier * Stride) + lane);

    /// <summary>Whether two lanes cannot both be on, even alone and at their easiest steps.</summary>
    private bool AreRivals(int one, int other) => Carrier[one] == Carrier[other] || User[one] == User[other]
        || Drowns(one, other) || Drowns(other, one) || !problem.CanCoexist(options[one][0], Carrier[one], options[other][0], Carrier[other]);

    private bool Drowns(int source, int lane) => Floor[lane] + (LoadOn(lane, source) * Least[source]) > StepLevel.Ease;

    private bool HasOptions(int carrier) => !problem.OptionsOf(carrier).IsEmpty;

    /// <summary>A pair's options from the easiest up, without any that is worth no more than an easier one.</summary>
    private int[] Rising(IEnumerable<int> ofPair)
    {
        List<int> steps = [];
        foreach (int option in ofPair.OrderByDescending(option => problem.Table[problem[option].Link].Ceiling))
        {
            if (steps.Count == 0 || problem[option].Weight > problem[steps[^1]].Weight)
            {
                steps.Add(option);
            }
        }

        return [.. steps];
    }

    private void FillLane(int lane)
    {
        LinkTable table = problem.Table;
        ref readonly Option easiest = ref problem[options[lane][0]];
        Floor[lane] = easiest.Floor;
        Least[lane] = table.LeastShare(problem.Carriers[Carrier[lane]].Cell);
        User[lane] = easiest.User;
        for (int step = 0; step < options[lane].Length; step++)
        {
            ref readonly Option option = ref problem[options[lane][step]];
            factors[(step * Stride) + lane] = table[easiest.Link].Ceiling / table[option.Link].Ceiling;
            worths[(step * Stride) + lane] = option.Weight;
        }

        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            loadsFrom[(carrier * Stride) + lane] = problem.Loads(easiest)[carrier];
        }
    }

    private void FillLoadsOn(int holder, int option)
    {
        const double LeastLoad = 1e-150;
        ReadOnlySpan<double> loads = problem.Loads(problem[option]);
        for (int lane = 0; lane < options.Count; lane++)
        {
            loadsOn[(holder * Stride) + lane] = loads[Carrier[lane]];
            leewayOf[(holder * Stride) + lane] = 1 / Math.Max(loads[Carrier[lane]], LeastLoad);
        }
    }
}
