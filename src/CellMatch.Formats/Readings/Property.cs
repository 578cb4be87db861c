using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Radio;

namespace CellMatch.Formats.Readings;

/// <summary>A column's way into <see cref="StationDetails"/>: one for each of the <see cref="MemberProperties"/>, and more in a list of positions.</summary>
/// <param name="Name">Its column, named as in JSON.</param>
/// <param name="Read">Adds the current row's field to the details.</param>
/// <param name="Aliases">Its other names in a list of positions.</param>
internal sealed record Property(string Name, Func<StationDetails, Table, int, StationDetails> Read, params string[] Aliases)
{
    public static Property[] OfCells { get; } = [.. MemberProperties.OfCells.Select(Of)];

    public static Property[] OfUsers { get; } = [.. MemberProperties.OfUsers.Select(Of)];

    /// <inheritdoc cref="MemberProperty.Unitless"/>
    public string[] Unitless { get; init; } = [];

    /// <summary>The words that may stand before its names in a list of positions.</summary>
    public string[] Owners { get; init; } = [];

    /// <summary>The same property from columns in other units. A list gives it by one column only.</summary>
    public Property[] OtherUnits { get; init; } = [];

    public Property[] InEachUnit => [this, .. OtherUnits];

    /// <summary>Those of some properties that a table has a column for, by their own names.</summary>
    public static PropertyColumn[] Find(TypedTable table, IEnumerable<Property> properties, Predicate<Column> isFree) =>
    [
        .. from property in properties
           let column = table.Find(property.Name)
           where column is not null && isFree(column)
           select new PropertyColumn(property, column),
    ];

    /// <summary>The current row's field added to the details. An empty field changes nothing.</summary>
    public StationDetails AddTo(StationDetails details, Table table, Column column, AllowedCellLists lists)
    {
        StationDetails more = table.IsMissing(column.Index) ? details : Read(details, table, column.Index);
        return more.AllowedCells == details.AllowedCells ? more : more with { AllowedCells = [.. lists.Of(more.AllowedCells!)] };
    }

    private static Property Of(MemberProperty property) =>
        new(property.Name, (own, table, at) => own.With(property, ValueOf(property, table, at)), property.Aliases) { Unitless = property.Unitless };

    private static object ValueOf(MemberProperty property, Table table, int column) => property switch
    {
        { Kind: PropertyKind.Flag } => table.Flag(column),
        { Kind: PropertyKind.Cell } => table.Text(column),
        { Kind: PropertyKind.Cells } => table.Text(column).Split([';', '|', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        { Kind: PropertyKind.Channels } => ChannelsOf(table, column),
        { Limits: var (admits, inWords) } => admits(table.Number(column)) ? table.Number(column)
            : throw table.Error(column, $"{Names.Quote(table[column])} is no {property.Name}.", $"Write {inWords}."),
        _ => table.Number(column, property.Range.Min, property.Range.Max),
    };

    private static int[] ChannelsOf(Table table, int column)
    {
        try
        {
            return PlanValues.ChannelList(table.Text(column));
        }
        catch (UsageException)
        {
            throw table.Error(column, $"{Names.Quote(table[column])} is no list of channels.", $"Write different ones such as 1;6;11, each {Cell.ChannelRange}.");
        }
    }
}
