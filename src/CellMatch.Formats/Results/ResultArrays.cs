using CellMatch.Formats.Arrays;
using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Results;

/// <summary>Lays results out as the variables that docs/arrays.md lists: one for each field. The .mat and .npz files differ only in their index base.</summary>
/// <param name="results">Of one kind.</param>
/// <param name="indexBase">Where indices start.</param>
internal sealed class ResultArrays(IReadOnlyList<ResultView> results, long indexBase)
{
    private readonly Row[] wholes = [.. results.Select((result, index) => new Row(result, index))];

    private int[] Batch => wholes.Length == 1 ? [] : [wholes.Length];

    /// <summary>Each is made when it is reached, so that a large batch is never held twice.</summary>
    public IEnumerable<ResultVariable> Variables() =>
        Of(results[0].Fields, wholes).Prepend(new("index_base", [], new[] { indexBase })).Prepend(new("format_version", [], new long[] { ResultFile.Version }));

    private IEnumerable<ResultVariable> Of(Field[] fields, Row[] rows) => fields
        .Where(field => field.IsFor(Outputs.Arrays) && results.Any(result => field.IsIn(Outputs.Arrays, result)))
        .SelectMany(field => field.Measure switch
        {
            Measure.List => OfList(field, rows),
            Measure.Group => Of(field.Parts, rows).Concat(field.Subject == Subject.Rules ? RateModels() : []),
            Measure.Choice => [Column(field, rows), Column(field with { FlatName = field.FlatName + "_index", Measure = Measure.Index, Choices = null }, rows)],
            _ => [Column(field, rows)],
        });

    private IEnumerable<ResultVariable> OfList(Field list, Row[] owners)
    {
        Row[][] owned = Array.ConvertAll(owners, owner => list.Rows!(owner));
        Row[] rows = [.. owned.SelectMany(own => own)];
        if (owners != wholes)
        {
            // Slots are numbered through the whole batch, so that slot_index always indexes slot_length.
            return Of(list.Parts, rows).Prepend(new("slot_index", [rows.Length], owned.SelectMany((own, slot) => own.Select(_ => slot + indexBase)).ToArray()));
        }

        return list.Subject == Subject.Link ? ServingCells(rows).Concat(Of(list.Parts, rows)) : Of(list.Parts, rows);
    }

    private ResultVariable Column(Field field, Row[] rows) => new(field.FlatName, rows == wholes ? Batch : [rows.Length],
        field.IsText ? Array.ConvertAll(rows, row => field.TextOf(row) ?? "")
        : field.IsWhole || field.Measure == Measure.Flag
        ? Array.ConvertAll(rows, row => (long)(field.Number(row) ?? 0) + (field.Measure == Measure.Index ? indexBase : 0))
        : Array.ConvertAll(rows, row => field.Number(row) ?? double.NaN));

    // Networks of different sizes make no matrix; the links tell the same.
    private IEnumerable<ResultVariable> ServingCells(Row[] links)
    {
        if (results.Select(result => result.Network.Users.Length).Distinct().ToArray() is not [int users])
        {
            yield break;
        }

        var serving = new long[results.Count * users];
        Array.Fill(serving, indexBase - 1);
        foreach (Row link in links.Concat(wholes.SelectMany(CommonFields.Protected.Rows!)))
        {
            serving[(link.NetworkIndex * users) + link.User] = link.Cell + indexBase;
        }

        yield return new(CellNumbering.Variable, [.. Batch, users], serving);
    }

    // A batch shares its table, so each is listed once.
    private ResultVariable[] RateModels()
    {
        RateModel?[] models = [.. results.Select(result => result.Rules.Rate)];
        RateModel?[] tables = [.. models.Where(model => model is { IsShannon: false }).Distinct()];
        (long Table, RateStep Step)[] steps = [.. tables.SelectMany((table, index) => table!.Steps.Select(step => (index + indexBase, step)))];
        return Array.TrueForAll(models, model => model is null) ? [] :
        [
            new(CommonFields.RateModel.Key, Batch, Array.ConvertAll(models, model => model?.Name ?? "")),
            new("snr_gap_db", Batch, Array.ConvertAll(models, model => model?.Gap?.Db ?? double.NaN)),
            new("rate_table_index", Batch, Array.ConvertAll(models, model => Array.IndexOf(tables, model) + indexBase)),
            new("step_table_index", [steps.Length], Array.ConvertAll(steps, row => row.Table)),
            new("step_sinr_db", [steps.Length], Array.ConvertAll(steps, row => row.Step.Sinr.Db)),
            new("step_rate", [steps.Length], Array.ConvertAll(steps, row => row.Step.Rate)),
        ];
    }
}
