namespace CellMatch.Formats.Claims;

/// <summary>The places of a network's users and cells, by id.</summary>
internal sealed class MemberIndex(Network network)
{
    public Dictionary<string, int> Users { get; } = network.Users.Index().ToDictionary(user => user.Item.Id, user => user.Index);

    public Dictionary<string, int> Cells { get; } = network.Cells.Index().ToDictionary(cell => cell.Item.Id, cell => cell.Index);

    /// <summary>Null if the network has no such user.</summary>
    public int? UserOf(Claim claim) => Find(Users, claim);

    /// <summary>Null if the network has no such cell.</summary>
    public int? CellOf(Claim claim) => Find(Cells, claim);

    private static int? Find(Dictionary<string, int> places, Claim claim)
    {
        int place = claim.Id is null ? claim.Index : places.GetValueOrDefault(claim.Id, -1);
        return place >= 0 && place < places.Count ? place : null;
    }
}
