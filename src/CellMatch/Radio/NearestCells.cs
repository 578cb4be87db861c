using System.Runtime.CompilerServices;
using CellMatch.Radio.Layouts;

namespace CellMatch.Radio;

/// <summary>A k-d tree over the macros or over the small cells. Under wrap-around it holds every copy of each.</summary>
internal sealed class NearestCells
{
    private const int LeafSize = 16;
    private readonly Station[] cells;
    private readonly Wrapping wrapping;

    // The middle of a range splits it, by east and by north in turn.
    private readonly (Position At, int Cell)[] points;

    public NearestCells(Station[] cells, bool macros, Wrapping wrapping)
    {
        (this.cells, this.wrapping) = (cells, wrapping);
        points = [.. cells.Index().Where(cell => cell.Item.IsMacro == macros)
            .SelectMany(cell => wrapping.Copies(cell.Item.Position).Select(at => (at, cell.Index)))];
        Split(points, true);
    }

    /// <summary>Fills the list with the cells nearest to a place, which are known to lie within some distance.</summary>
    public void Find(Position place, Shortlist nearest, double within)
    {
        nearest.Clear(within * within);
        Visit(points, true, place, nearest);
    }

    private static void Split(Span<(Position At, int Cell)> range, bool byEast)
    {
        if (range.Length > LeafSize)
        {
            range.Sort((left, right) =>
                (byEast ? left.At.X.CompareTo(right.At.X) : left.At.Y.CompareTo(right.At.Y)) is not 0 and int order ? order : left.Cell - right.Cell);
            Split(range[..(range.Length / 2)], !byEast);
            Split(range[((range.Length / 2) + 1)..], !byEast);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(ReadOnlySpan<(Position At, int Cell)> range, bool byEast, Position place, Shortlist nearest)
    {
        if (range.Length <= LeafSize)
        {
            foreach (var (at, cell) in range)
            {
                double squared = Wrapping.PlainSquared(at, place);
                if (squared < nearest.Cutoff && wrapping.IsNearestCopy(squared, cells[cell].Position, place))
                {
                    nearest.Offer(cell, squared);
                }
            }

            return;
        }

        int middle = range.Length / 2;
        double past = byEast ? place.X - range[middle].At.X : place.Y - range[middle].At.Y;
        Visit(past < 0 ? range[..middle] : range[(middle + 1)..], !byEast, place, nearest);
        if (past * past < nearest.Cutoff)
        {
            Visit(range.Slice(middle, 1), byEast, place, nearest);
            Visit(past < 0 ? range[(middle + 1)..] : range[..middle], !byEast, place, nearest);
        }
    }
}
