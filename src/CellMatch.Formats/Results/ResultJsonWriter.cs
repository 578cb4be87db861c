using System.Text.Json;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Json;

namespace CellMatch.Formats.Results;

/// <summary>Results as JSON Lines or as one JSON document: an object for a single result, and a list for a batch.</summary>
internal sealed class ResultJsonWriter(Stream stream, bool lines) : ResultWriter
{
    private readonly JsonOutput output = new(stream, oneLine: lines);
    private Key[] keys = [], conditional = [];
    private ResultView? held;
    private bool isList;

    /// <summary>The place of a schedule's slots among the keys, once all that comes before them is written.</summary>
    private int? slotsAt;

    public override void Add(ResultView result)
    {
        if (result.Schedule is not null)
        {
            EndSchedule(result);
            return;
        }

        if (lines)
        {
            Write(result);
            return;
        }

        // Only a second result shows that the first belongs in a list.
        if (held is not null)
        {
            stream.Write(isList ? ","u8 : "["u8);
            Write(held);
            isList = true;
        }

        held = result;
    }

    public override void AddSlot(Row slot)
    {
        slotsAt ??= BeginSchedule(slot.Result);
        output.WriteItem(slot, (json, row) => WriteObject(json, keys[slotsAt.Value].Parts, row));
    }

    public override void Finish()
    {
        if (held is not null)
        {
            stream.Write(isList ? ","u8 : []);
            Write(held);
            stream.Write(isList ? "]\n"u8 : []);
        }
    }

    public override void Dispose()
    {
        output.Dispose();
        base.Dispose();
    }

    private static void WriteValue(Utf8JsonWriter json, Key key, Row row)
    {
        Field field = key.Field;
        double number = field.Text is null ? field.Number(row) ?? double.NaN : 0;
        switch (field.Measure)
        {
            case Measure.Id or Measure.Text:
                json.WriteStringValue(field.Text!(row));
                break;
            case Measure.Count when field.Text is not null:
                json.WriteRawValue(field.Text(row)!);
                break;
            case var _ when !double.IsFinite(number):
                // JSON has no infinity, which is the level of a power of 0.
                json.WriteNullValue();
                break;
            case Measure.Word or Measure.Choice or Measure.Reason:
                json.WriteStringValue(key.Choices[(int)number]);
                break;
            case Measure.Flag:
                json.WriteBooleanValue(number == 1);
                break;
            case Measure.Index:
                json.WriteNumberValue((long)number + 1);
                break;
            case var _ when number is > 0 and < 1e15 && double.IsInteger(number):
                // The same digits, much sooner.
                json.WriteNumberValue((long)number);
                break;
            default:
                json.WriteNumberValue(number);
                break;
        }
    }

    private void Write(ResultView result)
    {
        ChooseKeys(result);
        WriteObject(output.Writer, keys, new Row(result), isResult: true);
        output.EndDocument();
    }

    private int BeginSchedule(ResultView result)
    {
        ChooseKeys(result);
        int at = Array.FindIndex(keys, key => ReferenceEquals(key.Field, ScheduleFields.Slots));
        output.Writer.WriteStartObject();
        WriteMembers(output.Writer, keys[..at], new Row(result), isResult: true);
        output.Writer.WriteStartArray(keys[at].Name);
        return at;
    }

    private void EndSchedule(ResultView result)
    {
        int at = slotsAt ?? BeginSchedule(result);
        output.EndList(hasItems: slotsAt is not null);
        WriteMembers(output.Writer, keys[(at + 1)..], new Row(result), isResult: true);
        output.Writer.WriteEndObject();
        output.EndDocument();
    }

    private void ChooseKeys(ResultView result)
    {
        if (keys.Length == 0)
        {
            keys = Key.Of(result.Fields);
            conditional = [.. Key.Conditional(keys)];
        }

        foreach (Key key in conditional)
        {
            key.IsChosen = key.Field.IsIn(Outputs.Json, result);
        }
    }

    private void WriteObject(Utf8JsonWriter json, Key[] parts, Row row, bool isResult = false)
    {
        json.WriteStartObject();
        WriteMembers(json, parts, row, isResult);
        json.WriteEndObject();
    }

    private void WriteMembers(Utf8JsonWriter json, Key[] parts, Row row, bool isResult)
    {
        foreach (Key key in parts)
        {
            if (!key.IsChosen)
            {
                continue;
            }

            json.WritePropertyName(key.Name);
            if (key.Field.Rows is not null)
            {
                // A result's own lists have a line for each row, unless they hold only numbers.
                WriteList(json, key, key.Field.Rows(row), hasLines: isResult && (!key.Field.IsBare || key.Parts[0].Field.IsText));
            }
            else if (key.Parts.Length > 0)
            {
                WriteObject(json, key.Parts, row);
            }
            else
            {
                WriteValue(json, key, row);
            }
        }
    }

    private void WriteList(Utf8JsonWriter json, Key list, Row[] rows, bool hasLines)
    {
        if (hasLines)
        {
            output.WriteList(rows.Length, WriteRow);
            return;
        }

        json.WriteStartArray();
        for (int place = 0; place < rows.Length; place++)
        {
            WriteRow(json, place);
        }

        json.WriteEndArray();

        void WriteRow(Utf8JsonWriter item, int place)
        {
            if (list.Field.IsBare)
            {
                WriteValue(item, list.Parts[0], rows[place]);
            }
            else
            {
                WriteObject(item, list.Parts, rows[place]);
            }
        }
    }

    /// <summary>A field with what need not be worked out again for each row: its encoded words, and whether the result at hand has it.</summary>
    private sealed class Key(Field source)
    {
        public Field Field => source;

        public JsonEncodedText Name { get; } = JsonEncodedText.Encode(source.Key);

        public JsonEncodedText[] Choices { get; } = Array.ConvertAll(source.Choices ?? [], choice => JsonEncodedText.Encode(choice));

        public Key[] Parts { get; } = Of(source.Parts);

        public bool IsChosen { get; set; } = true;

        public static Key[] Of(Field[] fields) => [.. fields.Where(field => field.IsFor(Outputs.Json)).Select(field => new Key(field))];

        public static IEnumerable<Key> Conditional(Key[] keys) =>
            keys.Where(key => key.Field is not { Needs: null, When: null }).Concat(keys.SelectMany(key => Conditional(key.Parts)));
    }
}
