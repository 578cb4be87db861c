using ScottPlot;
using ScottPlot.Plottables;

namespace CellMatch.Reports.Figures;

/// <summary>A solved network from above: its cells, its users and their links.</summary>
/// <param name="solution">The answer on a network whose cells and users all have positions.</param>
/// <param name="radius">The disc around the origin that they were dropped in; null for another area.</param>
internal sealed class NetworkMap(Solution solution, double? radius) : Figure
{
    protected override int PlotHeight => 470;

    private Network Network => solution.Network;

    protected override void Draw(Plot plot)
    {
        if (radius is double edge)
        {
            Ellipse disc = plot.Add.Circle(0, 0, edge);
            (disc.LineColor, disc.LineWidth) = (Color.Gray(130), 1);
        }

        DrawLinks(plot, "link", Palette[0], LinePattern.Solid, solution.Pairs.Select(pair => (pair.User, pair.Cell)));
        DrawLinks(plot, "protected link", Palette[1], new([5, 3], 0, "dashed"), Network.ProtectedUsers.Select(user => (user, Network.ServingCell[user])));

        HashSet<int> active = [.. solution.Pairs.Select(pair => pair.Cell)], served = [.. solution.Pairs.Select(pair => pair.User)];
        var cells = Network.Cells.Index().ToLookup(cell => cell.Item.AlwaysOn ? 0 : active.Contains(cell.Index) ? 1 : 2, cell => cell.Item.Position!.Value);
        var users = Network.Users.Index().ToLookup(user => user.Item.ServedBy is not null ? 0 : served.Contains(user.Index) ? 1 : 2, user => user.Item.Position!.Value);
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

    private void DrawMarks(Plot plot, string label, Color colour, MarkerShape shape, float size, IEnumerable<Position> places)
    {
        if (places.Any())
        {
            Scatter marks = plot.Add.ScatterPoints(places.Select(place => new Coordinates(place.X, place.Y)).ToArray(), colour);
            float crowding = Math.Clamp(12 / MathF.Sqrt(Network.Users.Length + Network.Cells.Length), 0.4f, 1);
            (marks.LegendText, marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth) = (label, shape, size * crowding, 1);
        }
    }

    private void DrawLinks(Plot plot, string label, Color colour, LinePattern dashes, IEnumerable<(int User, int Cell)> links)
    {
        foreach (var (at, (user, cell)) in links.Index())
        {
            Position from = Network.Cells[cell].Position!.Value, to = Network.Users[user].Position!.Value;
            LinePlot line = plot.Add.Line(from.X, from.Y, to.X, to.Y);
            (line.LineColor, line.LineWidth, line.LinePattern, line.LegendText) = (colour, 1.3f, dashes, at == 0 ? label : "");
        }
    }
}
