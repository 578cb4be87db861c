namespace CellMatch.Studies;

/// <summary>
/// The rates of an answer's links: those of its rules, or else Shannon's. <see cref="Solution.Links"/> gives the same SINRs, but building its reports takes
/// longer than solving one of the paper's drops.
/// </summary>
internal sealed class LinkRates
{
    private static readonly RateModel Capacity = RateModel.Shannon();

    private double[] transmit = [];

    /// <summary>The sum of the rates, and Jain's index of them over the free users; the index is 0 if nobody is served.</summary>
    public (double Sum, double Jain) Of(Solution solution)
    {
        Network network = solution.Network;
        if (transmit.Length != network.CellPower.Length)
        {
            transmit = new double[network.CellPower.Length];
        }

        double sum = 0, squares = 0;
        for (int channel = 0, seen = 0; seen < solution.Pairs.Length; channel++)
        {
            Rating.SwitchOn(network, solution.Pairs, channel, transmit);
            foreach (ref readonly Assignment pair in solution.Pairs.AsSpan())
            {
                if (pair.Channel == channel)
                {
                    double rate = (solution.Rules.Rate ?? Capacity).Of(LinkLevels.Of(network, pair.User, pair.Cell, transmit));
                    sum += rate;
                    squares += rate * rate;
                    seen++;
                }
            }
        }

        return (sum, Jain(network, sum, squares));
    }

    /// <summary>The same of the links that hold on the true gains.</summary>
    public static (double Sum, double Jain) Of(Scheduling.Score score)
    {
        double[] rates = Array.ConvertAll(score.HeldLinks, link => link.Rate ?? Capacity.RateAt(link.Sinr));
        return (rates.Sum(), Jain(score.Truth, rates.Sum(), rates.Sum(rate => rate * rate)));
    }

    private static double Jain(Network network, double sum, double squares) =>
        squares > 0 ? sum * sum / (squares * (network.Users.Length - network.ProtectedUsers.Length)) : 0;
}
