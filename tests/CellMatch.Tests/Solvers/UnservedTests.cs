using CellMatch.Tests.Rates;

namespace CellMatch.Tests.Solvers;

public class UnservedTests
{
    // User 1 weighs 0, and so does cell 1, which alone reaches user 2. User 3 also hears cell 0, which goes to the heavier user 0.
    [Theory]
    [InlineData("none")]
    [InlineData("shannon")]
    [InlineData("steps")]
    public void A_user_whose_links_are_worth_nothing_is_not_crowded_out(string rate)
    {
        Network network = RandomNetworks.Plain(new double[,] { { 100, 0, 0 }, { 0, 0, 100 }, { 0, 100, 0 }, { 100, 100, 0 }, { 0, 0, 0.1 } }, thresholdDb: 0)
            .Weighted(user => user switch { 0 => 2, 1 or 4 => 0, _ => 1 }, cell => cell == 1 ? 0 : 1);

        Assert.Equal(
            [new(1, UnservedReason.NoWeight), new(2, UnservedReason.NoWeight), new(3, UnservedReason.CrowdedOut), new UnservedUser(4, UnservedReason.OutOfReach)],
            Contract.Solve(network, Algorithm.Exact, new Rules { Rate = RateCases.Named(rate) }).Unserved);
    }
}
