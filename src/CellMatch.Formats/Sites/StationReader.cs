using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>Turns the points of a file into sites or users, and checks each one's fields.</summary>
internal sealed class StationReader(string path, PointSource source, StationFields fields, CoordinateUnit unit)
{
    /// <summary>Far beyond any map projection.</summary>
    private const double FarthestMetres = 1e9;

    private readonly Dictionary<StationField, int> fieldAt = [];
    private readonly List<Station> stations = [];
    private readonly HashSet<string> ids = [];
    private long textLength;

    /// <summary>Reads a file. A null <paramref name="unit"/> goes by its column names or its format.</summary>
    public static StationList Read(string path, StationFields fields, CoordinateUnit? unit)
    {
        using PointSource source = PointSource.Open(path, unit);
        CoordinateUnit? stated = unit ?? source.ImpliedUnit;
        return new StationReader(path, source, fields, stated ?? CoordinateUnit.Metres).ReadAll(isUnitStated: stated is not null);
    }

    private StationList ReadAll(bool isUnitStated)
    {
        FindFields();
        while (source.Read())
        {
            stations.Add(stations.Count < fields.Most ? ReadStation() : throw Limits.Exceeded(path, null, fields.Most, fields.Noun + "s"));
        }

        if (stations.Count == 0)
        {
            throw new InputException(path, null, $"It lists no {fields.Noun}s.", "Add at least one.");
        }

        NameStations();
        string[] used = [.. fieldAt.Values.Select(at => source.Fields[at])], skipped = [.. source.Fields.Except(used)];
        string read = $"Read {Names.Count(stations.Count, fields.Noun)} from {path}: {source.Origin} in {unit.ToString().ToLowerInvariant()}."
            + (used.Length > 0 ? $" Also used {Names.List(used)}." : "") + (skipped.Length > 0 ? $" Skipped {Names.List(skipped)}." : "");
        return new StationList(path, stations, unit, isUnitStated, [read, .. source.Notes]);
    }

    private void FindFields()
    {
        ILookup<string, int> named = source.Fields.Index().ToLookup(field => ColumnNames.Key(field.Item), field => field.Index);
        foreach (var (field, names) in fields.Names)
        {
            if (Find(names) is int at)
            {
                fieldAt[field] = at;
            }
        }

        bool hasLevel = fieldAt.ContainsKey(StationField.Power) || fieldAt.ContainsKey(StationField.Threshold);
        if (!hasLevel && Find(fields.Unitless.Names) is int unitless)
        {
            throw new InputException(path, null, $"The name {Names.Quote(source.Fields[unitless])} does not say that its values are in decibels.",
                $"Name it {fields.Unitless.Instead}, converting its values if need be, or give it an unrelated name to skip it.");
        }

        int? Find(string[] names) => names.Select(name => named[ColumnNames.Key(name)].ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            null => null,
            [int only] => only,
            var several =>
                throw new InputException(path, null, $"Two columns are named {Names.Quote(source.Fields[several[0]])}.", "Rename or delete one."),
        };
    }

    private Station ReadStation()
    {
        string? id = Text(StationField.Id), name = id ?? Text(StationField.Name), servedBy = Text(StationField.ServedBy);
        if (stations.Count > 0 && name is not null && ColumnNames.IsTotal(name))
        {
            throw source.Error(null, $"{Names.Quote(name)} looks like a row of totals, not a {fields.Noun}.", "Delete it, or rename it.");
        }

        Position point = source.Point;
        if (unit == CoordinateUnit.Degrees ? Math.Abs(point.Y) > 90 || point.X is < -180 or > 360
            : Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) > FarthestMetres)
        {
            throw OffTheMap(point);
        }

        if (fieldAt.TryGetValue(StationField.Id, out int idField) && (id is null || !ids.Add(id)))
        {
            throw source.Error(idField, id is null ? "The id is empty." : $"The id {Names.Quote(id)} is used twice.",
                "Give each its own id, or remove the ids to have them numbered.");
        }

        return new Station(point, servedBy is not null || IsAlwaysOn(), new StationDetails
        {
            Id = name,
            Height = Number(StationField.Height, ScenarioKeys.CellHeight.Range),
            Weight = Number(StationField.Weight, (0, Decibels.LinearLimit)),
            PowerDbm = Number(StationField.Power, ScenarioKeys.Power.Range),
            ThresholdDb = Number(StationField.Threshold, ScenarioKeys.Threshold.Range),
            ServedBy = servedBy,
        });
    }

    private InputException OffTheMap(Position point)
    {
        string east = NumberText.Brief(point.X), north = NumberText.Brief(point.Y);
        return unit == CoordinateUnit.Metres
            ? source.Error(null, $"The position {east}, {north} is more than a million kilometres out.", "Check its decimal marks.")
            : source.Error(null, $"Latitude {north} and longitude {east} are not degrees on the globe.",
                (Math.Abs(point.X) <= 90 && Math.Abs(point.Y) <= 180 ? "If the two are swapped, swap them back. " : "") + CoordinateChecks.IfMetres);
    }

    // Names serve as ids only where there are no ids and every name is its own; otherwise the row numbers do.
    private void NameStations()
    {
        bool namesServe = !fieldAt.ContainsKey(StationField.Id)
            && stations.Select(station => station.Details!.Id).OfType<string>().Distinct().Count() == stations.Count;
        if (!namesServe)
        {
            fieldAt.Remove(StationField.Name);
        }

        for (int i = 0; i < stations.Count && !namesServe && !fieldAt.ContainsKey(StationField.Id); i++)
        {
            stations[i] = stations[i] with { Details = stations[i].Details! with { Id = NumberText.Exact(i + 1) } };
        }
    }

    private bool IsAlwaysOn() => Text(StationField.AlwaysOn) is string text && (FlagText.Parse(text)
        ?? throw source.Error(fieldAt[StationField.AlwaysOn], $"{Names.Quote(text)} is neither true nor false.", "Write true or false."));

    private string? Text(StationField field) => !fieldAt.TryGetValue(field, out int at) ? null : source.Text(at) switch
    {
        "" => null,
        { Length: > Limits.IdLength } =>
            throw source.Error(at, FormattableString.Invariant($"It is longer than {Limits.IdLength} characters."), "Shorten it."),
        var text => (textLength += text.Length) <= Limits.IdText ? text : throw Limits.Exceeded(path, null, Limits.IdText, "characters in its ids"),
    };

    private double? Number(StationField field, (double Min, double Max) range)
    {
        double value = fieldAt.TryGetValue(field, out int at) ? source.Number(at) : double.NaN;
        if (value < range.Min || value > range.Max)
        {
            string cause = $"{NumberText.Brief(value)} is outside {NumberText.Brief(range.Min)} to {NumberText.Brief(range.Max)}.";
            throw source.Error(at, cause, "Correct it, or leave it empty.");
        }

        return double.IsNaN(value) ? null : value;
    }
}
