using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Sites;

/// <summary>Points in a table. Their columns are found by name, never by order, which differs between x, y and latitude, longitude.</summary>
internal sealed class TablePoints : PointSource
{
    private static readonly (CoordinateUnit? Unit, string[] East, string[] North)[] Spellings =
    [
        (CoordinateUnit.Degrees, ["longitude", "lon", "lng", "long", "longitude_deg", "lon_deg", "longitude_°"],
            ["latitude", "lat", "latitude_deg", "lat_deg", "latitude_°"]),
        (CoordinateUnit.Metres, ["x_m", "easting", "easting_m", "east_m"], ["y_m", "northing", "northing_m", "north_m"]),
        (null, ["x", "pos_x", "x_pos", "x_coord", "east"], ["y", "pos_y", "y_pos", "y_coord", "north"]),
    ];

    private readonly Table table;
    private readonly int east, north;
    private readonly int[] others;

    private TablePoints(Table table, CoordinateUnit? unit)
    {
        this.table = table;
        var pairs = Spellings.Select(pair => (pair.Unit, East: table.Find(pair.East), North: table.Find(pair.North)))
            .Where(pair => pair is { East: >= 0, North: >= 0 })
            .OrderBy(pair => unit is not null && pair.Unit is not null && pair.Unit != unit).ToList();
        (ImpliedUnit, east, north) = pairs.Count > 0 ? pairs[0] : throw new InputException(
            table.Path,
            table.Place(table.FirstLine),
            table.Header is null ? "It has no header, so its positions cannot be told apart."
                : $"None of its columns ({Names.List(table.Header)}) make a position.",
            "Name two columns x and y (in metres), or latitude and longitude (in decimal degrees).");
        others = [.. Enumerable.Range(0, table.Width).Where(column => column != east && column != north)];
        Fields = [.. others.Select(column => table.Header![column])];
    }

    public override IReadOnlyList<string> Fields { get; }

    public override CoordinateUnit? ImpliedUnit { get; }

    public override string Origin => $"columns {Names.Quote(table.Header![east])} and {Names.Quote(table.Header[north])}";

    public override IEnumerable<string> Notes => table.Notes;

    public override Position Point => new(Coordinate(east), Coordinate(north));

    /// <summary>Takes over a table. Where it has two kinds of position, <paramref name="unit"/> chooses.</summary>
    public static TablePoints Over(Table table, CoordinateUnit? unit)
    {
        try
        {
            return new TablePoints(table, unit);
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    public override bool Read() => table.Read();

    public override string Text(int field) => table.Text(others[field]);

    public override double Number(int field) => table.Number(others[field]);

    public override InputException Error(int? field, string cause, string remedy) => table.Error(field is int at ? others[at] : null, cause, remedy);

    public override void Dispose() => table.Dispose();

    private double Coordinate(int column) => table.Number(column) is var value && double.IsFinite(value) ? value
        : throw table.Error(column, "The position is missing or infinite.", "Fill it in, or delete the row.");
}
