namespace CellMatch.Frames.Slots;

/// <summary>A link that is on.</summary>
internal struct ActiveLink
{
    public int User, Cell;

    /// <summary>The cell's transmit power, and the link's <see cref="LinkCondition.Ceiling"/> at that power.</summary>
    public double Power, Ceiling;

    /// <summary>The further load that the link stands.</summary>
    public double Slack;

    public double Rate;
}
