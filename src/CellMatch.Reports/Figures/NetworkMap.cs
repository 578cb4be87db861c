using ScottPlot;
using ScottPlot.Plottables;

namespace CellMatch.Reports.Figures;

/// <summary>A solved network from above: its cells, its users and their links.</summary>
/// <param name="solution">The answer on a network whose cells and users all have positions.</param>
/// <param name="radius">The disc around the origin that they were dropped in; null for another area.</param>
internal sealed class NetworkMap(Solution solution, double? radius) : Figure
{
    protected override int PlotHeight => Width - 34;

    private Network Network => solution.Network;

    protected override void Draw(Plot plot)
    {
        if (radius is double edge)
        {
            Ellipse disc = plot.Add.Circle(0, 0, edge);
            (disc.LineColor, disc.LineWidth) = (Color.Gray(130), 1);
        }

        DrawLinks(plot, "link", Palette[0], [], solution.Assignments.Select(pair => (pair.User, pair.Cell)));
        DrawLinks(plot, "protected link", Palette[1], [5, 3], Network.ProtectedUsers.Select(user => (user, Network.ServingCell[user])));

        HashSet<int> active = [.. solution.Assignments.Select(pair => pair.Cell)], served = [.. solution.Assignments.Select(pair => pair.User)];
        var cells = Network.Cells.Index().ToLookup(cell => cell.Item.AlwaysOn ? 0 : active.Contains(cell.Index) ? 1 : 2, cell => cell.Item.Position!.Value);
        var users = Network.Users.Index()
            .ToLookup(user => user.Item.ServedBy is not null ? 0 : served.Contains(user.Index) ? 1 : 2, user => user.Item.Position!.Value);
        DrawMarks(plot, "macro cell", Palette[1], MarkerShape.FilledSquare, 12, cells[0]);
        DrawMarks(plot, "protected user", Palette[1], MarkerShape.FilledDiamond, 11, users[0]);
        DrawMarks(plot, "active small cell", Palette[2], MarkerShape.FilledTriangleUp, 10, cells[1]);
        DrawMarks(plot, "silent small cell", Palette[2], MarkerShape.OpenTriangleUp, 10, cells[2]);
        DrawMarks(plot, "served user", Palette[0], MarkerShape.FilledCircle, 7, users[1]);
        DrawMarks(plot, "unserved user", Palette[0], MarkerShape.OpenCircle, 7, users[2]);

        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (AxisScale.AutomaticTicks(), AxisScale.AutomaticTicks());
        plot.Axes.Margins(0.06, 0.06);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    private static Coordinates At(Position place) => new(place.X, place.Y);

    private void DrawMarks(Plot plot, string label, Color colour, MarkerShape shape, float size, IEnumerable<Position> places)
    {
        if (places.Any())
        {
            float crowding = Math.Clamp(12 / MathF.Sqrt(Network.Users.Length + Network.Cells.Length), 0.4f, 1);
            _ = plot.Add.Plottable(new Trace([.. places.Select(At)], colour, label) { Marker = (shape, size * crowding) });
        }
    }

    private void DrawLinks(Plot plot, string label, Color colour, float[] dashes, IEnumerable<(int User, int Cell)> links)
    {
        foreach (var (at, (user, cell)) in links.Index())
        {
            Coordinates[] ends = [At(Network.Cells[cell].Position!.Value), At(Network.Users[user].Position!.Value)];
            _ = plot.Add.Plottable(new Trace(ends, colour, at == 0 ? label : "") { Dashes = dashes });
        }
    }
}
