using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Sites;

internal enum CoordinateUnit
{
    Metres,
    Degrees,
}

/// <summary>A file of points with named values, read one point after another.</summary>
internal abstract class PointSource(string path) : IDisposable
{
    /// <summary>The names of the columns or properties.</summary>
    public abstract IReadOnlyList<string> Fields { get; }

    /// <summary>Those of <see cref="Fields"/> that hold the position.</summary>
    public virtual IEnumerable<int> PositionFields => [];

    /// <summary>The unit that the user, the format or the column names state; null where they leave it open, as x and y do.</summary>
    public abstract CoordinateUnit? Unit { get; }

    /// <summary>Where the positions come from, such as "columns 'x' and 'y'".</summary>
    public abstract string Origin { get; }

    public abstract IEnumerable<string> Notes { get; }

    /// <summary>The current point: east then north, or longitude then latitude; null if the row has none.</summary>
    public abstract Position? Point { get; }

    /// <summary>The way to read latitude and longitude the other way round, if there is one.</summary>
    public virtual Offer? Swapped => null;

    /// <summary>Opens GeoJSON or a table, going by the content.</summary>
    public static PointSource Open(PointFile file)
    {
        if (BinaryTables.Handles(file.Path))
        {
            return TablePoints.Over(Table.Open(file.Path, file.Table), file);
        }

        if (file.Table.Sheet is not null)
        {
            throw new InputException(file.Path, null, "It is no workbook, and has no sheets.", $"Leave out {file.Fields.Keys.Sheet.Option}.");
        }

        TextFile text = TextFile.Open(file.Path, file.Table.Encoding, file.Table.EncodingOption);
        if (!text.Head.AsSpan().TrimStart().StartsWith('{') && text.Extension is not (".geojson" or ".json"))
        {
            return TablePoints.Over(Table.Open(text, file.Table), file);
        }

        using (text)
        {
            return new GeoJsonPoints(text, file);
        }
    }

    /// <summary>Moves to the next point; false at the end.</summary>
    public abstract bool Read();

    /// <summary>One of <see cref="Fields"/> at the current point; empty where it has no value.</summary>
    public abstract string Text(int field);

    /// <summary>One of <see cref="Fields"/> at the current point; NaN where it has no value.</summary>
    public abstract double Number(int field);

    /// <summary>The current point, or one of its fields, in a message.</summary>
    public abstract string Place(int? field = null);

    /// <summary>An error at the current point, or at one of its fields.</summary>
    public InputException Error(int? field, string cause, string remedy, params IEnumerable<Offer?> offers) =>
        new(path, Place(field), cause, remedy) { Offers = [.. offers.OfType<Offer>()] };

    public abstract void Dispose();
}
