using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>Divides a narrowed box: by a channel's anchor, by the user of a carrier that is on, or at the carrier that matters most.</summary>
internal sealed class BoxSplitter(BoxLevels levels, BoxBound bound, BoxNarrowing narrowing)
{
    /// <summary>A carrier's gain and its harm each count as at least this share of the other, so that every range is split in the end.</summary>
    private const double LeastShareOfOther = 0.03;

    /// <summary>A range is not split once its gain and its harm are below this.</summary>
    private const double Negligible = 1e-11;

    /// <summary>A range over which its own rate differs by more than this is split in two, since a <see cref="Kink"/> would often fail.</summary>
    private const double MostNatsOfKink = 3;

    private readonly PowerProblem problem = levels.Problem;
    private readonly Doubles[] scores = new Doubles[levels.Problem.Blocks];

    /// <summary>Adds the parts, the likeliest last. The box itself may become one. False if it is too small to divide.</summary>
    public bool Split(PowerBox box, List<PowerBox> parts, int round)
    {
        if (TryAnchors(box, parts) || TryUsers(box, parts))
        {
            return true;
        }

        int? widest = WidestCarrier(box);
        if (widest is int carrier && !TryKink(box, carrier, parts, round))
        {
            SplitRange(box, carrier, parts);
        }

        return widest is not null;
    }

    /// <summary>The channels are interchangeable, so their anchors are taken in rising order, and the empty ones come last.</summary>
    private bool TryAnchors(PowerBox box, List<PowerBox> parts)
    {
        int first = box.AnchoredChannels * problem.CellCount;
        if (problem.Anchors is not { } anchors || box.AnchoredChannels == problem.Channels)
        {
            return false;
        }

        bool mayBeEmpty = !Numbers(box.Low)[first..].ContainsAnyExcept(0);
        if (problem.Channels == 1 && !mayBeEmpty)
        {
            // A carrier that is on fixes the scale well enough.
            box.AnchoredChannels = 1;
            return false;
        }

        box.AnchoredChannels++;
        for (int place = 0; place < anchors.Length; place++)
        {
            double high = Numbers(box.High)[first + place];
            if (place >= box.LastAnchor && high * Up >= anchors[place])
            {
                parts.Add(box.Copy());
                parts[^1].LastAnchor = place;
                Numbers(parts[^1].Low)[first + place] = Math.Clamp(anchors[place], Numbers(box.Low)[first + place], high);
            }

            Numbers(box.High)[first + place] = Math.Clamp(anchors[place], Numbers(box.Low)[first + place], high);
        }

        if (mayBeEmpty)
        {
            Numbers(box.High)[first..].Clear();
            box.AnchoredChannels = problem.Channels;
            parts.Add(box);
        }

        return true;
    }

    private bool TryUsers(PowerBox box, List<PowerBox> parts)
    {
        for (int block = 0; block < scores.Length && problem.OptionBlocks > scores.Length; block++)
        {
            uint undecided = (Positive(box.Low[block]) & Positive(OpenOptions(block) - Doubles.One)).ExtractMostSignificantBits();
            if (undecided != 0)
            {
                SplitUsers(box, (block * Width) + (int)uint.TrailingZeroCount(undecided), parts);
                return true;
            }
        }

        return false;
    }

    private Doubles OpenOptions(int block)
    {
        Doubles open = Doubles.Zero;
        for (int at = block; at < problem.OptionBlocks; at += scores.Length)
        {
            open += levels.IsOpen[at] & Doubles.One;
        }

        return open;
    }

    private void SplitUsers(PowerBox box, int carrier, List<PowerBox> parts)
    {
        int chosen = ChosenOption(carrier);
        PowerBox without = box.Copy();
        without.RuleOut(chosen);
        for (int option = carrier; option < problem.Users.Length; option += scores.Length * Width)
        {
            if (option != chosen)
            {
                box.RuleOut(option);
            }
        }

        parts.Add(without);
        parts.Add(box);
    }

    /// <summary>The bound's choice, unless that is no longer open.</summary>
    private int ChosenOption(int carrier)
    {
        int option = problem.OptionOf(carrier, Math.Max(0, (int)Numbers(bound.Layers)[carrier]));
        while (Numbers(levels.IsOpen)[option] == 0)
        {
            option = (option + (scores.Length * Width)) % problem.Users.Length;
        }

        return option;
    }

    /// <summary>Only where the carrier has one option, and may take any share of its range whatever the others do.</summary>
    private bool TryKink(PowerBox box, int carrier, List<PowerBox> parts, int round)
    {
        int option = ChosenOption(carrier);
        double low = Numbers(box.Low)[carrier], high = Numbers(box.High)[carrier];
        double leastShare = Numbers(problem.LeastShares)[carrier];
        double mostNeeded = Numbers(problem.Thresholds)[option] * Numbers(levels.Loud)[option] * Numbers(problem.InverseSignals)[option];
        bool isFree = Numbers(narrowing.Blockers)[carrier] == 0 && Math.Max(leastShare, mostNeeded * Up) <= low && OpenOptions(carrier / Width)[carrier % Width] == 1;
        if (!isFree || Numbers(narrowing.Gains)[carrier] > MostNatsOfKink * Numbers(problem.Weights)[option])
        {
            return false;
        }

        if (low <= Math.Max(leastShare, box.Kink is null ? 0 : Numbers(box.Kink.Low)[carrier]) * Up)
        {
            parts.Add(box.Copy());
            Numbers(parts[^1].High)[carrier] = low;
        }

        parts.Add(new Kink(problem, box, option, (low, high), Numbers(levels.Offsets)[option]) { Round = round }.NewBox());
        if (high * Up >= (box.Kink is null ? 1 : Numbers(box.Kink.High)[carrier]))
        {
            parts.Add(box.Copy());
            Numbers(parts[^1].Low)[carrier] = high;
        }

        return true;
    }

    private void SplitRange(PowerBox box, int carrier, List<PowerBox> parts)
    {
        double middle = MiddleOf(box, carrier);
        double leastOn = LeastShareOf(carrier);
        bool mayBeOff = Numbers(box.Low)[carrier] == 0;
        PowerBox lower = box.Copy();
        Numbers(lower.High)[carrier] = mayBeOff && middle < leastOn ? 0 : middle;
        Numbers(box.Low)[carrier] = Math.Clamp(leastOn, middle, Numbers(box.High)[carrier]);
        bool leansHigh = Numbers(bound.Shares)[carrier] >= middle;
        parts.Add(leansHigh ? lower : box);
        parts.Add(leansHigh ? box : lower);
    }

    /// <summary>Harm counts for more than gain, and the more the larger it is: a loud carrier settles most of the others.</summary>
    private int? WidestCarrier(PowerBox box)
    {
        Doubles unit = Vector256.Create(problem.HeaviestWeight);
        for (int block = 0; block < scores.Length; block++)
        {
            Doubles range = box.High[block] - box.Low[block];
            Doubles harm = Nats((narrowing.MostHarms[block] + bound.Rows.OfGuards[block]) * range, unit);
            Doubles gain = narrowing.Gains[block] / unit;
            Doubles boost = (Doubles.One + harm) * (Doubles.One + harm);
            Doubles matters = AtMost(Vector256.Create(Negligible), (gain + harm) * unit) & AtMost(box.High[block] * (Up - 1), range);
            scores[block] = matters & ((gain + (harm * LeastShareOfOther)) * (harm + (gain * LeastShareOfOther)) * boost * boost);
        }

        ReadOnlySpan<double> all = Numbers(scores);
        int widest = 0;
        for (int carrier = 1; carrier < all.Length; carrier++)
        {
            widest = all[carrier] > all[widest] ? carrier : widest;
        }

        return all[widest] > 0 ? widest : null;
    }

    /// <summary>
    /// The middle of a range on the scale of its effects. That is linear where it adds little to what the others hear, and logarithmic where it
    /// dominates. The effects over their slopes at the top tell how many nats the range spans.
    /// </summary>
    private double MiddleOf(PowerBox box, int carrier)
    {
        double low = Numbers(box.Low)[carrier], range = Numbers(box.High)[carrier] - low;
        ReadOnlySpan<Doubles> heard = problem.ByCarrier.AsSpan(carrier * problem.OptionBlocks, problem.OptionBlocks);
        Doubles effects = Doubles.Zero, slopes = Doubles.Zero;
        for (int at = 0; at < heard.Length; at++)
        {
            Doubles high = box.High[at % scores.Length], added = heard[at] * range;
            Doubles stake = levels.IsOpen[at] & (problem.Weights[at] * high / (high + levels.Offsets[at]));
            effects += stake * Nats(added, levels.Quiet[at]);
            slopes += stake * added / (added + levels.Quiet[at]);
        }

        int option = ChosenOption(carrier);
        double ownSlope = Numbers(problem.Weights)[option] * range / (Numbers(levels.Offsets)[option] + low + range);
        double ratio = Math.Max(1, (Kernels.Sum(effects) + Numbers(narrowing.Gains)[carrier]) / (Kernels.Sum(slopes) + ownSlope + double.Epsilon));
        double nats = Math.Min(Math.Min(ratio, 2 * (ratio - 1)), 40);
        return low + (range / (1 + Math.Exp(nats / 2)));
    }

    private double LeastShareOf(int carrier)
    {
        double least = 1;
        for (int option = carrier; option < problem.Users.Length; option += scores.Length * Width)
        {
            least = Numbers(levels.IsOpen)[option] == 0 ? least : Math.Min(least, Numbers(levels.LeastShares)[option]);
        }

        return least;
    }
}
