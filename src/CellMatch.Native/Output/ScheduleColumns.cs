using CellMatch.Formats.Fields;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>
/// The fields of a schedule as arrays: its figures, and those by slot, link, user and cell. Values come from a run or from a file, through a
/// function that gives null for a field without one.
/// </summary>
internal sealed class ScheduleColumns(Func<Field, bool> isPresent)
{
    private readonly Table slots = new("slot_", ScheduleFields.Slots, isPresent), links = new("link_", ScheduleFields.Assignments, isPresent);
    private readonly List<(int Slot, int User, int Cell)> pairs = [];
    private int slotCount;

    /// <summary>The figures. The settings before the slots are keywords.</summary>
    public static IEnumerable<Field> Figures =>
        ScheduleFields.All.SkipWhile(known => !ReferenceEquals(known, ScheduleFields.Slots)).Where(known => known.Parts is []);

    /// <summary>The algorithm, the fairness and the like.</summary>
    public static IEnumerable<Field> Settings => ScheduleFields.All.TakeWhile(known => known.Parts is []).Except([CommonFields.Version]);

    public void AddSlot(Func<Field, double?> valueOf)
    {
        slots.Add(valueOf);
        slotCount++;
    }

    /// <summary>Adds a link of the last slot.</summary>
    public void AddLink(int user, int cell, Func<Field, double?> valueOf)
    {
        links.Add(valueOf);
        pairs.Add((slotCount - 1, user, cell));
    }

    public void AddTo(Reply reply, Func<Field, double?> figureOf)
    {
        foreach (Field figure in Figures.Where(isPresent))
        {
            double? value = figureOf(figure);
            FieldArrays.Put(value is null ? reply.Reals(figure.Key, 0) : FieldArrays.Numbers(reply, figure, figure.Key), 0, value ?? double.NaN);
        }

        slots.AddTo(reply, slotCount);
        links.AddTo(reply, pairs.Count);
        pairs.ConvertAll(pair => (long)pair.Slot).CopyTo(reply.Integers("link_slot", 0, pairs.Count));
        pairs.ConvertAll(pair => (long)pair.User).CopyTo(reply.Integers("link_user", 0, pairs.Count));
        pairs.ConvertAll(pair => (long)pair.Cell).CopyTo(reply.Integers("link_cell", 0, pairs.Count));
    }

    /// <param name="reply">It gets an array for each figure of the list.</param>
    /// <param name="list">That of the users or that of the cells.</param>
    /// <param name="count">How many the network has.</param>
    /// <param name="members">Those that take part, each with its index.</param>
    public void AddMembers(Reply reply, Field list, int count, (int Index, Func<Field, double?> ValueOf)[] members)
    {
        foreach (Field field in list.Parts.Where(field => !field.IsText && isPresent(field)))
        {
            Array values = FieldArrays.Numbers(reply, field, $"{list.Key[..^1]}_{field.Key}", count);
            Array.ForEach(members, member => FieldArrays.Put(values, member.Index, member.ValueOf(field) ?? double.NaN));
        }
    }

    private sealed class Table(string prefix, Field list, Func<Field, bool> isPresent)
    {
        private readonly (Field Field, List<double> Values)[] columns =
        [
            .. list.Parts.Where(field => field is { Parts: [], Text: null } && field.IsFor(Outputs.Json) && isPresent(field))
                .Where(field => list.Subject == Subject.Slot || field.IsFor(Outputs.Python)).Select(field => (field, new List<double>())),
        ];

        public void Add(Func<Field, double?> valueOf) => Array.ForEach(columns, column => column.Values.Add(valueOf(column.Field) ?? double.NaN));

        public void AddTo(Reply reply, int count)
        {
            foreach (var (field, values) in columns)
            {
                Action<int, string>? setWord = field.Choices is { } words ? reply.Words(prefix + field.Key, words, count) : null;
                Array? numbers = setWord is null ? FieldArrays.Numbers(reply, field, prefix + field.Key, count) : null;
                for (int at = 0; at < count; at++)
                {
                    setWord?.Invoke(at, field.Choices![(int)values[at]]);
                    FieldArrays.Put(numbers, at, values[at]);
                }
            }
        }
    }
}
