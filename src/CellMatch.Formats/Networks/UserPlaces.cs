using System.Runtime.InteropServices;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Sites;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Networks;

/// <summary>Collects where a survey's users stand. Only maps need that, so a position that cannot be used is left out, and never refused.</summary>
/// <param name="table">The table.</param>
/// <param name="columns">The columns of the positions; null if there are none.</param>
internal sealed class UserPlaces(Table table, PositionColumns? columns)
{
    private readonly List<Position?> places = [];

    private bool AreDegrees => columns?.Unit == CoordinateUnit.Degrees;

    /// <summary>Takes the current row's position, unless its user has one.</summary>
    public void Add(int user)
    {
        if (columns is not null)
        {
            CollectionsMarshal.SetCount(places, Math.Max(places.Count, user + 1));
            places[user] ??= Read(columns);
        }
    }

    /// <summary>Gives users their positions in metres.</summary>
    /// <param name="users">The users.</param>
    /// <param name="numbers">The index there of each user that was added; null if it is the same.</param>
    public Ground Place(User[] users, int[]? numbers = null)
    {
        Position[] known = [.. places.OfType<Position>()];
        TangentPlane? plane = AreDegrees && known.Length > 0 ? TangentPlane.Amid(known) : null;
        if (known.Length == 0 || (plane is not null && known.Max(plane.Reach) > CoordinateChecks.WidestReach))
        {
            return Ground.Unknown;
        }

        for (int added = 0; added < places.Count; added++)
        {
            ref User user = ref users[numbers?[added] ?? added];
            user = places[added] is Position place && user.Position is null ? user with { Position = plane?.Project(place) ?? place } : user;
        }

        return new Ground(plane?.Middle, GridStep: null);
    }

    // A receiver without a fix reports 0, 0 or -1, -1.
    private Position? Read(PositionColumns pair)
    {
        double scale = pair.Length?.Metres ?? 1;
        var point = new Position(scale * Number(pair.East[0]), scale * Number(pair.North[0]));
        bool isSound = AreDegrees ? CoordinateChecks.IsOnGlobe(point) && point is not ((0, 0) or (-1, -1)) : double.Hypot(point.X, point.Y) <= Limits.Metres;
        return isSound ? point : null;
    }

    private double Number(Column column) => NumberText.TryParse(table[column.Index], decimalComma: true, out double value) ? value : double.NaN;
}
