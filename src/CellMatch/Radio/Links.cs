using System.Runtime.CompilerServices;
using CellMatch.Radio.Antennas;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;

namespace CellMatch.Radio;

/// <summary>A cell's end of its links.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="Height">The height of its antenna.</param>
/// <param name="Key">The key of its random streams, which the cells of a mast share.</param>
/// <param name="Model">Its path loss.</param>
/// <param name="Path">The first cell that has the same path gain to every user; perhaps itself.</param>
/// <param name="Sector">Its antenna; null if that sends in all directions.</param>
internal readonly record struct Transmitter(Position Position, double Height, long Key, LinkModel Model, int Path, Sector? Sector);

/// <summary>A user's end of its links.</summary>
internal readonly record struct Receiver(Position Position, double Height, long Key, Indoors? Indoors);

/// <summary>The links of one drop. Each mast and user have their own stream, so a gain does not depend on which others are drawn.</summary>
internal sealed class Links(Transmitter[] cells, Receiver[] users, Wrapping wrapping, double leastSquared, long seed)
{
    /// <summary>The mean gain, with the antenna's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int user, int cell) => cells[cell].Sector is null ? PathGain(user, cell) : WithAntenna(user, cell, PathGain(user, cell));

    /// <summary>Gives each thread that seeks strongest cells its own function of a user, a cell and a least gain. Below that it may give 0.</summary>
    public Func<int, int, double, double> NewSearch()
    {
        // The sectors of a mast share one path, which takes most of the time. Few of them are strong enough for their direction to matter.
        const int Slots = 1024;
        var recent = new (int User, int Path, double Gain)[Slots];
        Array.Fill(recent, (-1, -1, 0));
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (user, cell, least) =>
        {
            ref readonly Transmitter from = ref cells[cell];
            if (from.Sector is null)
            {
                return PathGain(user, cell);
            }

            ref var path = ref recent[from.Path % Slots];
            if (path.User != user || path.Path != from.Path)
            {
                path = (user, from.Path, PathGain(user, cell));
            }

            return GainRows.InRange(path.Gain * from.Sector.Peak) < least ? 0 : WithAntenna(user, cell, path.Gain);
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Link Between(in Transmitter from, in Receiver to)
    {
        double squared = wrapping.DistanceSquared(from.Position, to.Position);
        return new Link(squared > leastSquared ? squared : leastSquared, from.Height, to.Height, to.Indoors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PathGain(int user, int cell)
    {
        ref readonly Transmitter from = ref cells[cell];
        ref readonly Receiver to = ref users[user];
        return GainRows.InRange(from.Model.Gain(Between(from, to), new LinkSeed(seed, to.Key, from.Key, to.Position)));
    }

    private double WithAntenna(int user, int cell, double pathGain)
    {
        ref readonly Transmitter from = ref cells[cell];
        ref readonly Receiver to = ref users[user];
        Position site = wrapping.NearestCopy(from.Position, to.Position);
        return GainRows.InRange(pathGain * from.Sector!.Gain(site, to.Position, Between(from, to).Depression));
    }
}
