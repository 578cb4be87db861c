using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>A node of the search: a range of shares for each carrier, and the options that are left. A carrier whose range starts at 0 may be off.</summary>
internal sealed class PowerBox
{
    public const double NoLimit = 1e300;

    /// <summary>The box of every answer.</summary>
    public PowerBox(PowerProblem problem)
    {
        Low = new Doubles[problem.Blocks];
        High = Filled(problem.Blocks, 1);
        Limits = new Doubles[problem.OptionBlocks];
        Counted = Filled(problem.Blocks, 1);
        Outlays = new Doubles[problem.OptionBlocks];
        RowPrices = new double[problem.Guards.Length + (problem.HasThresholds ? problem.Users.Length : 0)];
        for (int option = 0; option < problem.Users.Length; option++)
        {
            Numbers(Limits)[option] = problem.Users[option] < 0 ? 0 : NoLimit;
        }
    }

    private PowerBox(PowerBox other)
    {
        Low = [.. other.Low];
        High = [.. other.High];
        Limits = [.. other.Limits];
        Counted = [.. other.Counted];
        Outlays = [.. other.Outlays];
        RowPrices = [.. other.RowPrices];
        AnchoredChannels = other.AnchoredChannels;
        LastAnchor = other.LastAnchor;
        Kink = other.Kink;
    }

    public Doubles[] Low { get; }

    public Doubles[] High { get; }

    /// <summary>By option, the most that it may hear; 0 once it is ruled out. Only an option that is sure to be taken has a real limit.</summary>
    public Doubles[] Limits { get; }

    // The multipliers of BoxBound and RowPrices. Any give a valid bound, and a part of a box starts from those of the whole.
    public Doubles[] Counted { get; }

    public Doubles[] Outlays { get; }

    public double[] RowPrices { get; }

    /// <summary>The channels that have been given a cell at its <see cref="PowerProblem.Anchors"/>, and the place of the last one's.</summary>
    public int AnchoredChannels { get; set; }

    public int LastAnchor { get; set; }

    /// <summary>The last one that it lies under; null if its rates are the true ones.</summary>
    public Kink? Kink { get; set; }

    public PowerBox Copy() => new(this);

    public void RuleOut(int option) => Numbers(Limits)[option] = 0;
}
