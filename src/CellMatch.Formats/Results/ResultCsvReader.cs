using CellMatch.Formats.Claims;
using CellMatch.Formats.Frames;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Results;

/// <summary>Reads results from a table. Only the columns user and cell are needed.</summary>
internal sealed class ResultCsvReader(Table table)
{
    private readonly int user = table.Find("user"), cell = table.Find("cell"), power = table.Find("power_dbm"), channel = table.Find("channel");
    private readonly int network = table.Find("network"), status = table.Find("status"), version = table.Find("version");
    private readonly int objective = table.Find("objective"), bound = table.Find("bound"), served = table.Find("served");
    private readonly int powerControl = table.Find("power_control"), reliability = table.Find("reliability"), channels = table.Find("channels");
    private readonly int pairing = table.Find(RuleWords.PairingKey), rateModel = table.Find(RuleWords.RateKey), rateSteps = table.Find(RuleWords.StepsKey);
    private readonly FrameCsvReader? frames = FrameCsvReader.Of(table);
    private readonly TableClaims figures = new(table);

    /// <summary>The columns that are about the whole result, with their fields in its first row.</summary>
    private (int Column, string Text)[] firstRow = [];

    public static IEnumerable<StoredResult> Read(Table table) => new ResultCsvReader(table).Results();

    private IEnumerable<StoredResult> Results()
    {
        if (user < 0 || cell < 0)
        {
            throw new InputException(
                table.Path, table.Place(table.FirstLine), "It has no columns 'user' and 'cell'.", "Name the network first and the result second.");
        }

        (StoredResult? result, int number) = (null, 0);
        while (table.Read())
        {
            int next = Integer(network, 0, int.MaxValue) ?? number;
            if (result is not null && next != number)
            {
                yield return next > number ? Finished(result) : throw table.Error(network, "The networks are out of order.", "Sort the rows by this column.");
                result = null;
            }

            result ??= Begin();
            number = next;
            CompareWithFirstRow(result);
            if (Has(cell))
            {
                int most = frames is null ? Limits.Users : Limits.Entries;
                result.Links.Add(result.Links.Count < Limits.Written(most) ? ReadLink() : throw Limits.Exceeded(table.Path, table.Place(table.Line), most, "assignments"));
                frames?.ReadSlot(result.Frame!);
                figures.ReadOfLink(result.Links.Count - 1, result.Links[^1].Cell, result.Claims);
            }

            if (frames is not null && Has(user))
            {
                figures.ReadOfUser(table.Text(user), result.Claims);
            }
        }

        yield return result is null ? new StoredResult() : Finished(result);
    }

    private StoredResult Begin()
    {
        StoredResult result = ReadClaims();
        figures.ReadOfResult(result.Claims);
        int[] columns = [status, objective, bound, served, powerControl, reliability, channels, pairing, rateModel, rateSteps, .. figures.ResultColumns];
        firstRow = [.. columns.Where(column => column >= 0).Select(column => (column, table[column].ToString()))];
        return result;
    }

    private void CompareWithFirstRow(StoredResult result)
    {
        foreach (var (column, text) in firstRow)
        {
            if (Has(column) && !table[column].SequenceEqual(text))
            {
                result.Contradiction ??=
                    $"Its rows differ in their {table.Labels[column]}: {Names.Quote(text)} in the first, and {Names.Quote(table[column])} in line {table.Line}.";
            }
        }
    }

    private StoredResult Finished(StoredResult result)
    {
        frames?.OrderSlots(result.Frame!);
        return result;
    }

    private StoredLink ReadLink() => new(
        Has(user) ? table.Text(user) : throw table.Error(user, "The row has a cell but no user.", "Fill the field in."), table.Text(cell),
        Number(power, -StoredLink.LevelLimit, StoredLink.LevelLimit) is double dbm ? StoredLink.PowerOf(dbm) : null,
        Integer(channel, 0, int.MaxValue - 1));

    private StoredResult ReadClaims() => Has(version) && table.Number(version) != ResultFile.Version
        ? throw table.Error(version, $"The version {Names.Quote(table[version])} is not known.",
            $"This release reads version {ResultFile.Version}: update CellMatch.")
        : new()
        {
            Status = !Has(status) ? null
                : StoredResult.StatusOf(table.Text(status))
                    ?? throw table.Error(status, $"{Names.Quote(table[status])} is no status.", "Write optimal, feasible or infeasible."),
            Objective = Number(objective, double.MinValue, double.MaxValue),
            Bound = Number(bound, double.MinValue, double.MaxValue),
            Frame = frames?.Begin(),
            Served = Integer(served, 0, int.MaxValue),
            RecordedRules = Array.Exists([powerControl, reliability, channels, pairing, rateModel], Has) ? ReadRules() : null,
        };

    private Rules ReadRules() => new()
    {
        PowerControl = Has(powerControl) && table.Flag(powerControl),
        Reliability = Number(reliability, double.Epsilon, Math.BitDecrement(1.0)),
        Channels = Integer(channels, 1, Rules.MaxChannels) ?? 1,
        Pairing = Has(pairing) ? RuleWords.PairingOf(table.Text(pairing)) ?? throw Unknown(pairing, RuleWords.PairingForms) : Pairing.Free,
        Rate = Has(rateModel) ? ReadRate() : null,
    };

    private RateModel? ReadRate()
    {
        RateModel named = RuleWords.RateOf(table.Text(rateModel)) ?? throw Unknown(rateModel, RuleWords.RateForms);
        return Has(rateSteps) ? RuleWords.WithSteps(named, table.Text(rateSteps)) ?? throw Unknown(rateSteps, RuleWords.StepsForm)
            : Has(version) ? RuleWords.WithoutSteps(named) : named;
    }

    private InputException Unknown(int column, string forms) => table.Error(column, $"{Names.Quote(table[column])} is not known.", $"Write {forms}.");

    private bool Has(int column) => column >= 0 && !table[column].IsEmpty;

    private double? Number(int column, double min, double max) => Has(column) ? table.Number(column, min, max) : null;

    private int? Integer(int column, int min, int max) => Number(column, min, max) is not double value ? null
        : double.IsInteger(value) ? (int)value : throw table.Error(column, $"{Names.Quote(table[column])} is not a whole number.", "Write one.");
}
