namespace CellMatch.Solvers;

/// <summary>A plain depth-first search over associations; without backtracking it is first fit.</summary>
internal sealed class Enumeration(string name, bool backtrack = true) : Algorithm(name)
{
    internal override Answer Run(Network network, SolveOptions options, RunControl control)
    {
        List<Assignment> chosen = [];
        (Assignment[] best, double value) = ([], 0);
        Extend(0, 0);
        return backtrack && !control.ShouldStop ? Answer.Proved(best) : new Answer(best, network.UserWeight.Sum() * network.CellWeight.DefaultIfEmpty().Max());

        void Extend(int first, double sum)
        {
            if (sum > value)
            {
                (best, value) = ([.. chosen], sum);
            }

            for (int user = first; user < network.Users.Length && !control.ShouldStop; user++)
            {
                foreach (int cell in network.Gains.HeardCells(user))
                {
                    chosen.Add(new Assignment(user, cell));
                    bool passes = Verifier.Passes(network, [.. chosen], options.Rules, out double next);
                    if (passes)
                    {
                        Extend(user + 1, next);
                    }

                    chosen.RemoveAt(chosen.Count - 1);
                    if (passes && !backtrack)
                    {
                        return;
                    }
                }
            }
        }
    }
}
