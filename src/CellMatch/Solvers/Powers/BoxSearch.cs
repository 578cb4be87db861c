namespace CellMatch.Solvers.Powers;

/// <summary>
/// Branch and bound over boxes of powers, in rounds of counted work. The open boxes lie in several stacks that threads search side by side.
/// The stacks share answers and boxes only between rounds, so the result does not depend on the threads.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="crew">The threads.</param>
/// <param name="tolerance">The share of its bound by which the best answer may fall short in the end.</param>
internal sealed class BoxSearch(PowerProblem problem, Crew<BoxSolver> crew, double tolerance)
{
    private const int MostStacks = 32;

    /// <summary>In a round each stack gets this part of all work so far, within these limits.</summary>
    private const long PartOfPastWork = 128, LeastStepsEach = 100_000, MostStepsEach = 1_000_000;

    private readonly List<BoxStack> stacks = [new(new PowerBox(problem))];
    private BoxFindings found;
    private int round;

    public long Steps { get; private set; }

    public bool HasEnded => stacks.Count == 0;

    /// <summary>Once it has ended, no answer is worth more.</summary>
    public double Bound => found.Bound * problem.Unit;

    /// <summary>Runs one round, and returns any answer that is better than all before.</summary>
    /// <param name="worth">That of the best answer known.</param>
    /// <param name="enough">A bound that is good enough in any case.</param>
    /// <param name="control">The run, which is not charged.</param>
    /// <param name="mostSteps">About the most work.</param>
    public Assignment[]? Advance(double worth, double enough, RunControl control, long mostSteps)
    {
        var known = new BoxFindings(Math.Max(found.Worth, worth / problem.Unit), null, Math.Max(found.Bound, enough / problem.Unit));
        long stepsEach = Math.Min(Math.Clamp(Steps / PartOfPastWork, LeastStepsEach, MostStepsEach), mostSteps / stacks.Count);
        var outcomes = new (BoxFindings Findings, long Steps)[stacks.Count];
        crew.Run(stacks.Count, stepsEach * stacks.Count, (solver, number) =>
        {
            var pacer = new Pacer(control, stepsEach);
            outcomes[number] = (solver.Search(stacks[number], round, known, tolerance, pacer), pacer.Steps);
        });

        found = known;
        foreach (var (findings, steps) in outcomes)
        {
            BoxFindings better = findings.Worth > found.Worth ? findings : found;
            found = better with { Bound = Math.Max(findings.Bound, found.Bound) };
            Steps += steps;
        }

        HalveFailedKinks();
        ShareBoxes();
        round++;
        return found.Pairs;
    }

    /// <summary>A kink under another that has failed goes with that one.</summary>
    private void HalveFailedKinks()
    {
        List<Kink> halved = [];
        foreach (BoxStack stack in stacks)
        {
            foreach (Kink kink in stack.Failed.Where(kink => !halved.Exists(kink.IsUnder)))
            {
                stacks.ForEach(other => other.DropUnder(kink));
                stack.Boxes.AddRange(kink.Halves(round));
                halved.Add(kink);
            }

            stack.Failed.Clear();
        }
    }

    /// <summary>The stacks up to double in number. A new one starts with the oldest box of the highest, which is likely its largest.</summary>
    private void ShareBoxes()
    {
        int wanted = Math.Min(2 * stacks.Count, MostStacks);
        _ = stacks.RemoveAll(stack => stack.Boxes.Count == 0);
        while (stacks.Count < wanted && stacks.MaxBy(stack => stack.Boxes.Count)?.Boxes is [PowerBox oldest, _, ..] highest)
        {
            stacks.Add(new BoxStack(oldest));
            highest.RemoveAt(0);
        }
    }
}
