using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// The least shares of full power for a set of carriers that each choose among some options, in doubles, by policy iteration from above.
/// All carriers start at full power. A carrier whose easiest option needs less takes that option, and the equations of all carriers that have
/// one are solved together. Shares only fall, so the equations stay solvable and the end is the least fixed point. A carrier that is
/// then still without an option needs more than its full power.
/// </summary>
internal sealed class LeastShares(Subproblem problem, Scratch scratch)
{
    /// <summary>A carrier changes option only to gain this share, so that rounding cannot make two take turns.</summary>
    private const double LeastGain = 1e-13;
    private const int MostRounds = 200;

    private readonly Member[] members = scratch.Take<Member>(problem.CarrierCount);

    /// <summary>By carrier; 0 for one that is off.</summary>
    private readonly double[] shares = scratch.Take<double>(problem.Stride);
    private readonly double[] matrix = scratch.Take<double>(problem.CarrierCount * Kernels.Padded(problem.CarrierCount + 1));
    private int count;

    /// <summary>The work of the last <see cref="Solve"/>.</summary>
    public long Steps { get; private set; }

    private Span<Member> Members => members.AsSpan(0, count);

    public void Clear() => count = 0;

    public void Add(int carrier, int firstOption, int endOption) => members[count++] = new Member(carrier, firstOption, endOption) { Option = -1 };

    /// <summary>Whether every carrier and every requirement holds at the least shares.</summary>
    public bool Solve()
    {
        Steps = 0;
        shares.AsSpan(0, problem.Stride).Clear();
        foreach (ref readonly Member member in Members)
        {
            shares[member.Carrier] = 1;
        }

        for (int round = 0; round < MostRounds && ChooseOptions(); round++)
        {
            if (!SolveEquations())
            {
                return false;
            }
        }

        return CarriersHold() && RequirementsHold();
    }

    /// <summary>Writes each group's option or -1, and each carrier's share.</summary>
    public void Record(Span<int> options, Span<double> sharesOfCarriers)
    {
        options[..problem.GroupCount].Fill(-1);
        foreach (ref readonly Member member in Members)
        {
            options[member.Carrier] = member.Option;
            sharesOfCarriers[member.Carrier] = Math.Min(1, shares[member.Carrier]);
        }
    }

    private double Need(int option)
    {
        Steps += 6 + (problem.Stride / 4);
        return problem[option].Floor + Kernels.Dot(problem.Loads(problem[option]), shares);
    }

    /// <summary>False if no carrier changed its option.</summary>
    private bool ChooseOptions()
    {
        bool changed = false;
        foreach (ref Member member in Members)
        {
            double least = member.Option < 0 ? Math.BitIncrement(1.0) : Need(member.Option) * (1 - LeastGain);
            for (int option = member.FirstOption; option < member.EndOption; option++)
            {
                double need = Need(option);
                if (need < least)
                {
                    least = need;
                    member.Option = option;
                    changed = true;
                }
            }
        }

        return changed;
    }

    /// <summary>The matrix is an M-matrix, so elimination needs no exchanges. False if rounding has made it singular.</summary>
    private bool SolveEquations()
    {
        int width = Kernels.Padded(count + 1);
        WriteEquations(width);
        for (int pivot = 0; pivot < count; pivot++)
        {
            ReadOnlySpan<double> source = matrix.AsSpan(pivot * width, width);
            if (!(source[pivot] > 0))
            {
                return false;
            }

            int first = pivot / Kernels.Width * Kernels.Width;
            for (int i = pivot + 1; i < count; i++)
            {
                Span<double> row = matrix.AsSpan(i * width, width);
                Kernels.AddScaled(source[first..], -row[pivot] / source[pivot], row[first..]);
            }
        }

        for (int i = count - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = matrix.AsSpan(i * width, width);
            double sum = row[count];
            for (int j = i + 1; j < count; j++)
            {
                sum -= row[j] * shares[members[j].Carrier];
            }

            shares[members[i].Carrier] = sum / row[i];
        }

        Steps += count * count * (5L + (count / 10));
        return true;
    }

    private void WriteEquations(int width)
    {
        matrix.AsSpan(0, count * width).Clear();
        for (int i = 0; i < count; i++)
        {
            Span<double> row = matrix.AsSpan(i * width, width);
            row[count] = 1;
            if (members[i].Option >= 0)
            {
                ref readonly Option option = ref problem[members[i].Option];
                ReadOnlySpan<double> loads = problem.Loads(option);
                for (int j = 0; j < count; j++)
                {
                    row[j] = -loads[members[j].Carrier];
                }

                row[count] = option.Floor;
            }

            row[i] = 1;
        }
    }

    /// <summary>Puts the shares back into the conditions, since equations close to singular may have lost digits.</summary>
    private bool CarriersHold()
    {
        foreach (ref readonly Member member in Members)
        {
            if (member.Option < 0 || !(Need(member.Option) <= shares[member.Carrier] * (1 + (LeastPowers.Margin / 2))))
            {
                return false;
            }
        }

        return true;
    }

    private bool RequirementsHold()
    {
        for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
        {
            if (Need(problem.FirstOption(group)) > 1)
            {
                return false;
            }
        }

        return true;
    }

    private record struct Member(int Carrier, int FirstOption, int EndOption)
    {
        /// <summary>-1 while it is held at full power.</summary>
        public int Option { get; set; }
    }
}
