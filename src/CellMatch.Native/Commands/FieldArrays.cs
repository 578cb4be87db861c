using CellMatch.Formats.Fields;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

/// <summary>An array in a reply for each of some fields of results. Those that the rules do not call for are left out.</summary>
internal sealed class FieldArrays
{
    /// <summary>Room for a text whose length is not known before the solve.</summary>
    private const int TextWidth = 64;

    private readonly List<(Field Field, object Values)> arrays = new(8);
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
                arrays.Add((field, field switch
                {
                    { IsText: true } => reply.Words(field.FlatName, WidthOf(field, posed), shape),
                    { Measure: Measure.Count or Measure.Index or Measure.Flag } =>
                        reply.Integers(field.FlatName, field.Measure == Measure.Index ? -1 : 0, shape),
                    _ => reply.Reals(field.FlatName, field.Fill, shape),
                }));
            }
        }
    }

    /// <summary>Sets the values at a place in the arrays. Threads may set different places at once.</summary>
    public void Set(int place, Row row)
    {
        foreach (var (field, values) in arrays)
        {
            if (values is Action<int, string> setWord)
            {
                setWord(place, field.TextOf(row) ?? "");
            }
            else if (field.Number(row) is double number)
            {
                (values as double[])?[place] = number;
                (values as long[])?[place] = (long)number;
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

    private static int WidthOf(Field field, ResultView posed) =>
        field.Choices?.Max(choice => choice.Length) ?? (ReferenceEquals(field, CommonFields.Algorithm) ? posed.Algorithm.Length : TextWidth);
}
