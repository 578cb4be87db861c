using CellMatch.Formats.Fields;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>An array in a reply for each of some fields of results. Those that the rules do not call for are left out.</summary>
internal sealed class FieldArrays
{
    /// <summary>Room for a text whose length is not known before the solve.</summary>
    private const int TextWidth = 64;

    private readonly List<(Field Field, double[]? Reals, long[]? Integers, Action<int, string>? SetWord)> arrays = new(8);
    private readonly int width;

    /// <param name="reply">It gets the arrays.</param>
    /// <param name="fields">Those that Python does not have are passed over.</param>
    /// <param name="posed">The rules and the algorithm. It need hold no answer yet.</param>
    /// <param name="shape">Of each network's values.</param>
    public FieldArrays(Reply reply, Field[] fields, ResultView posed, params ReadOnlySpan<int> shape)
    {
        width = shape.IsEmpty ? 1 : shape[^1];
        foreach (Field field in fields)
        {
            if (field.Parts.Length == 0 && field.IsIn(Outputs.Python, posed))
            {
                Array? numbers = field.IsText ? null : Numbers(reply, field, field.FlatName, shape);
                arrays.Add((field, numbers as double[], numbers as long[], field.IsText ? Words(reply, field, posed, shape) : null));
            }
        }
    }

    /// <summary>The array for a field's numbers, of longs or of doubles.</summary>
    public static Array Numbers(Reply reply, Field field, string name, params ReadOnlySpan<int> shape) => field.Measure switch
    {
        Measure.Index => reply.Integers(name, -1, shape),
        Measure.Count or Measure.Flag => reply.Integers(name, double.IsNaN(field.Fill) ? 0 : (long)field.Fill, shape),
        _ => reply.Reals(name, field.Fill, shape),
    };

    /// <summary>Sets a value in an array of <see cref="Numbers"/>.</summary>
    public static void Put(object? values, int place, double number)
    {
        (values as double[])?[place] = number;
        (values as long[])?[place] = (long)number;
    }

    /// <summary>Sets the values at a place in the arrays. Threads may set different places at once.</summary>
    public void Set(int place, Row row)
    {
        foreach (var (field, reals, integers, setWord) in arrays)
        {
            if (setWord is not null)
            {
                setWord(place, field.TextOf(row) ?? "");
            }
            else if (field.Number(row) is double number)
            {
                reals?[place] = number;
                integers?[place] = (long)number;
            }
        }
    }

    /// <summary>Sets the values of some users, in this line of arrays whose last axis is the users.</summary>
    public void SetUsers(int line, Row[] rows)
    {
        foreach (Row row in rows)
        {
            Set((line * width) + row.User, row);
        }
    }

    private static Action<int, string> Words(Reply reply, Field field, ResultView posed, ReadOnlySpan<int> shape) => field.Choices is { } choices
        ? reply.Words(field.FlatName, choices, shape)
        : reply.Words(field.FlatName, ReferenceEquals(field, CommonFields.Algorithm) ? posed.Algorithm.Length : TextWidth, shape);
}
