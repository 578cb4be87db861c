namespace CellMatch.Solvers.Powers;

/// <summary>What a search of some boxes has found, in the unit of its <see cref="PowerProblem"/>.</summary>
/// <param name="Worth">That of the best answer known.</param>
/// <param name="Pairs">That answer; null unless it was found here.</param>
/// <param name="Bound">No answer in the boxes that were closed is worth more.</param>
internal readonly record struct BoxFindings(double Worth, Assignment[]? Pairs, double Bound);

/// <summary>The open boxes of a depth-first search, the next last.</summary>
internal sealed class BoxStack(PowerBox first)
{
    public List<PowerBox> Boxes { get; } = [first];

    /// <summary>The kinks of earlier rounds that have failed in this one. Other stacks may have boxes under them too.</summary>
    public List<Kink> Failed { get; } = [];

    public void DropUnder(Kink kink) => Boxes.RemoveAll(box => box.Kink?.IsUnder(kink) ?? false);
}

/// <summary>One thread's work on a <see cref="BoxStack"/>. What it does depends only on its arguments.</summary>
internal sealed class BoxSolver
{
    /// <summary>A box is bounded again, up to this many times, while narrowing leaves less than this share of it.</summary>
    private const int MostBounds = 10;
    private const double ShareToRepeat = 0.95;

    /// <summary>While none gives a better answer, up to this many boxes in a row are not asked for one.</summary>
    private const int MostUnasked = 7;

    /// <summary>Bounding a box once takes about as long as this many sums of what the options hear.</summary>
    private const int PassesEachBound = 8;

    private readonly BoxLevels levels;
    private readonly BoxBound bound;
    private readonly BoxNarrowing narrowing;
    private readonly BoxSplitter splitter;
    private readonly BoxAnswers answers;

    /// <summary>Covers the error of the logarithms in a bound.</summary>
    private readonly double margin;

    private BoxFindings found;
    private long bounds;

    /// <summary>The boxes since one was last asked for an answer, and how many are to be passed over.</summary>
    private int unasked, pause;

    public BoxSolver(PowerProblem problem)
    {
        levels = new BoxLevels(problem);
        bound = new BoxBound(levels);
        narrowing = new BoxNarrowing(levels);
        splitter = new BoxSplitter(levels, bound, narrowing);
        answers = new BoxAnswers(levels, bound);
        margin = PowerKernels.NatsError * problem.CarrierCount;
    }

    private long Steps
    {
        get
        {
            PowerProblem problem = levels.Problem;
            long stepsEachPass = 20 + (problem.OptionBlocks * (16L + (problem.Blocks * 3 / 4)));
            return (((PassesEachBound * bounds) + answers.Passes) * stepsEachPass) + (bound.Rows.Passes * (8 + (2 * problem.Blocks)));
        }
    }

    /// <summary>Searches until the stack is empty or the pacer says to stop.</summary>
    /// <param name="stack">The stack.</param>
    /// <param name="round">The search's.</param>
    /// <param name="known">The best worth so far, and a bound that is good enough in any case.</param>
    /// <param name="tolerance">The share of a bound by which the best worth may fall short of it.</param>
    /// <param name="pacer">The limits.</param>
    public BoxFindings Search(BoxStack stack, int round, BoxFindings known, double tolerance, Pacer pacer)
    {
        found = known;
        unasked = 0;
        pause = 0;
        for (long before = Steps; stack.Boxes is [.., PowerBox box];)
        {
            stack.Boxes.RemoveAt(stack.Boxes.Count - 1);
            found = found with { Bound = Math.Max(found.Bound, found.Worth / (1 - tolerance)) };
            if (Visit(box, stack, round, tolerance) is { } failed)
            {
                stack.DropUnder(failed);
                stack.Boxes.AddRange(failed.Round == round ? failed.Halves(round) : []);
                stack.Failed.AddRange(failed.Round == round ? [] : [failed]);
            }

            long steps = Steps - before;
            before += steps;
            if (pacer.Tick(steps))
            {
                break;
            }
        }

        return found;
    }

    /// <summary>Closes a box or divides it, unless it shows that a kink has failed. Returns that kink.</summary>
    private Kink? Visit(PowerBox box, BoxStack stack, int round, double tolerance)
    {
        if (!IsOpen(box))
        {
            return null;
        }

        if (unasked++ >= pause && Ask(box, tolerance) is { } failed)
        {
            return failed;
        }

        // The last narrowing may have left next to nothing, which the last bound does not show yet.
        if (splitter.Split(box, stack.Boxes, round) || !IsOpen(box))
        {
            return null;
        }

        // Rounding keeps this box open. Its own bound stands.
        _ = Ask(box, tolerance);
        if (levels.Bonus > margin)
        {
            return box.Kink!.Largest(levels.Quiet);
        }

        found = found with { Bound = Math.Max(found.Bound, bound.Value + levels.Bonus + margin) };
        return null;
    }

    private bool IsOpen(PowerBox box)
    {
        double goal = found.Bound - margin;
        for (int count = 1; ; count++)
        {
            bounds++;
            bool isOpen = levels.Measure(box, goal) && bound.Admits(box, goal - levels.Bonus) && narrowing.Narrow(box);
            if (!isOpen || count == MostBounds || !(narrowing.ShareLeft < ShareToRepeat))
            {
                return isOpen;
            }
        }
    }

    /// <summary>Takes a better answer from a box if it has one to hand. Returns the kink that fails by that answer, if any does.</summary>
    private Kink? Ask(PowerBox box, double tolerance)
    {
        double least = found.Worth * (1 + PowerKernels.NatsError);
        double? worth = answers.FindAbove(Math.Min(least, found.Bound - levels.Bonus), box);
        unasked = 0;
        pause = worth is null ? Math.Min(pause + 1, MostUnasked) : 0;
        if (worth > least)
        {
            found = new BoxFindings(worth.Value, answers.Pairs(), Math.Max(found.Bound, worth.Value / (1 - tolerance)));
        }

        return worth is not null && worth + box.Kink?.Bonus(answers.Heard) > found.Bound ? box.Kink!.Largest(answers.Heard) : null;
    }
}
