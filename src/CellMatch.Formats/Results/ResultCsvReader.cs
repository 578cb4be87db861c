using CellMatch.Formats.Fields;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Results;

/// <summary>
/// Reads results from a table. Only the columns user and cell are needed. A figure that is no number is another program's own, and is passed over.
/// </summary>
internal sealed class ResultCsvReader(Table table, bool isPlan, ResultReading reading)
{
    private readonly int user = table.Find("user"), cell = table.Find("cell"), network = table.Find("network"), version = table.Find("version");
    private readonly int rateModel = table.Find(CommonFields.RateModel.Column), rateSteps = table.Find(CommonFields.RateSteps.Column);
    private readonly FrameCsvReader? frames = FrameCsvReader.Of(table);
    private readonly (Field Field, int Column)[] ofResult =
        [.. ColumnsOf(table, isPlan, Subject.Result, Subject.Rules, Subject.Baseline), .. ColumnsOf(table, reading.MoreFields)];
    private readonly (Field Field, int Column)[] ofLink = ColumnsOf(table, isPlan, Subject.Link);
    private readonly (Field Field, int Column)[] ofUser = ColumnsOf(table, isPlan, Subject.ServedUser, Subject.UnservedUser),
        ofCell = ColumnsOf(table, isPlan, Subject.Cell);

    /// <summary>The columns that are about the whole result, with their fields in its first row.</summary>
    private (int Column, string Text)[] firstRow = [];

    public static IEnumerable<StoredResult> Read(Table table, ResultReading reading) =>
        new ResultCsvReader(table, HoldsPlans(table, reading), reading).Results();

    private static bool HoldsPlans(Table table, ResultReading reading) =>
        table.Find(PlanFields.ChannelNumbers.Column) >= 0 || (reading.PlanGoal is not null && table.Find("slot") < 0);

    private static (Field, int)[] ColumnsOf(Table table, bool isPlan, params Subject[] subjects) =>
        ColumnsOf(table, subjects.SelectMany(subject => StoredResult.ValuesOf(subject, isPlan)));

    private static (Field, int)[] ColumnsOf(Table table, IEnumerable<Field> fields) =>
        [.. fields.Select(field => (field, Column: table.Find(field.Column))).Where(found => found.Column >= 0)];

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
            int next = Has(network) ? Integer(network, 0, int.MaxValue) : number;
            if (result is not null && next != number)
            {
                yield return next > number ? Finished(result) : throw table.Error(network, "The networks are out of order.", "Sort the rows by this column.");
                result = null;
            }

            result ??= Begin();
            number = next;
            CompareWithFirstRow(result);
            if (isPlan && Has(cell))
            {
                result.Plan.Listed.Add(table.Text(cell));
                Read(ofCell, result, table.Text(cell));
            }

            // A plan has a row without a user for a cell that serves nobody.
            if (Has(cell) && (Has(user) || !isPlan))
            {
                ReadLink(result);
            }

            if ((frames is not null || isPlan) && Has(user))
            {
                Read(ofUser, result, table.Text(user));
            }
        }

        yield return result is null ? new StoredResult() : Finished(result);
    }

    private StoredResult Begin()
    {
        if (Has(version) && table.Number(version) != ResultFile.Version)
        {
            throw table.Error(
                version, $"The version {Names.Quote(table[version])} is not known.", $"This release reads version {ResultFile.Version}: update CellMatch.");
        }

        var result = new StoredResult { Frame = frames?.Begin(), RecordedRules = Has(rateModel) ? new Rules { Rate = ReadRate() } : null };
        result.Plan.Goal = isPlan ? reading.PlanGoal ?? PlanGoal.Coverage : null;
        result.Plan.ListsServingCells = true;
        Read(ofResult, result);
        firstRow = [.. ofResult.Select(found => found.Column).Concat([rateModel, rateSteps]).Where(column => column >= 0)
            .Select(column => (column, table[column].ToString()))];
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

    private void ReadLink(StoredResult result)
    {
        int most = frames is null ? Limits.Users : Limits.Entries;
        string userId = Has(user) ? table.Text(user) : throw table.Error(user, "The row has a cell but no user.", "Fill the field in.");
        string cellId = table.Text(cell);
        result.Links.Add(result.Links.Count < Limits.Written(most) ? new(userId, cellId, null, null)
            : throw Limits.Exceeded(table.Path, table.Place(table.Line), most, "assignments"));
        frames?.ReadSlot(result.Frame!);
        Read(ofLink, result);
        Read(isPlan ? [] : ofCell, result, cellId);
    }

    private void Read((Field Field, int Column)[] columns, StoredResult result, string? id = null)
    {
        foreach (var (field, column) in columns)
        {
            if (Has(column) && field.StoreText is { } store)
            {
                store(result, table.Text(column));
            }
            else if (Has(column))
            {
                result.Add(field, Value(field, column), result.Links.Count - 1, id);
            }
        }
    }

    private double Value(Field field, int column) => field switch
    {
        { IsText: true } =>
            field.PlaceOf(table.Text(column)) is >= 0 and int place ? place : field.Store is null ? double.NaN : throw Unknown(column, field.ChoicesInWords),
        { Store: null } => table.TryNumber(column, out double value) ? value : double.NaN,
        { Measure: Measure.Flag } => table.Flag(column) ? 1 : 0,
        { IsWhole: true } => Integer(column, field.Range.Min, field.Range.Max),
        _ => table.Number(column, field.Range.Min, field.Range.Max),
    };

    private RateModel? ReadRate()
    {
        RateModel named = RuleWords.RateOf(table.Text(rateModel)) ?? throw Unknown(rateModel, RuleWords.RateForms);
        return Has(rateSteps) ? RuleWords.WithSteps(named, table.Text(rateSteps)) ?? throw Unknown(rateSteps, RuleWords.StepsForm)
            : Has(version) ? RuleWords.WithoutSteps(named) : named;
    }

    private InputException Unknown(int column, string forms) => table.Error(column, $"{Names.Quote(table[column])} is not known.", $"Write {forms}.");

    private bool Has(int column) => column >= 0 && !table[column].IsEmpty;

    private int Integer(int column, double min, double max) => table.Number(column, min, max) is double value && double.IsInteger(value) ? (int)value
        : throw table.Error(column, $"{Names.Quote(table[column])} is not a whole number.", "Write one.");
}
