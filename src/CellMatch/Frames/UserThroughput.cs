namespace CellMatch;

/// <summary>How a user fares in a frame. Lengths are in the frame's unit: slots under <see cref="FrameGoal.Shortest"/>, otherwise shares of the frame.</summary>
/// <param name="User">The index in <see cref="Network.Users"/>.</param>
/// <param name="Throughput">Σ length · rate over the slots that serve it.</param>
/// <param name="LongestWait">The longest stretch without service, with the slots played in their order, over and over.</param>
/// <param name="Price">
/// Its price in the bound. No slot serves users whose prices sum to over 1, so this is the frame time that a unit of its throughput takes.
/// </param>
public readonly record struct UserThroughput(int User, double Throughput, double LongestWait, double Price);
