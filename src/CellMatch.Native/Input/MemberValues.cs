using CellMatch.Formats;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Input;

/// <summary>
/// A keyword that gives users or cells a number each: one for all, an array, an array with a row for each network, or a dict by index.
/// NaN leaves a member as it is.
/// </summary>
internal sealed class MemberValues
{
    private readonly double[]? shared;
    private readonly ArrayView? rows;
    private readonly int count;

    private MemberValues(double[] shared) => this.shared = shared;

    private MemberValues(ArrayView rows, int count)
    {
        this.rows = rows;
        this.count = count;
    }

    public bool DiffersByNetwork => rows is not null;

    /// <summary>Whether a member of any network gets 0.</summary>
    public bool HasZero => (rows is null ? shared : rows.All).Contains(0.0);

    public static MemberValues ForAll(double value, int count) => new([.. Enumerable.Repeat(value, count)]);

    /// <param name="array">The keyword's value.</param>
    /// <param name="count">The number of members.</param>
    /// <param name="noun">"user" or "cell".</param>
    /// <param name="batch">The number of networks; null for one that is no batch.</param>
    public static MemberValues Of(ArrayView array, int count, string noun, int? batch)
    {
        if (array is { Kind: ArrayKind.Pairs, Shape: [_, 2] })
        {
            MemberValues values = ForAll(double.NaN, count);
            for (int pair = 0; pair < array.Shape[0]; pair++)
            {
                int index = IndexOf(array.Name, array.Part(pair, 2)[0], count, noun);
                values.shared![index] = double.IsNaN(values.shared[index]) ? array.Part(pair, 2)[1] : throw array.Misfit($"one number for a {noun}");
            }

            return values;
        }

        if (array.HasShape(count))
        {
            return new MemberValues(array.All.ToArray());
        }

        return batch is int networks && array.HasShape(networks, count) ? new MemberValues(array, count) : throw array.Misfit(
            $"a value for each {noun}, in the shape {ArrayView.Describe(count)}{(batch is null ? "" : $" or {ArrayView.Describe(batch.Value, count)}")}");
    }

    /// <summary>1 for the members that are listed by index.</summary>
    public static MemberValues Listed(string name, ReadOnlySpan<double> indices, int count, string noun)
    {
        MemberValues values = ForAll(double.NaN, count);
        foreach (double number in indices)
        {
            int index = IndexOf(name, number, count, noun);
            values.shared![index] = double.IsNaN(values.shared[index]) ? 1
                : throw new UsageException($"{name} lists {noun} {index} twice. Give indices, or a mask of True and False.");
        }

        return values;
    }

    public static int IndexOf(string name, double number, int count, string noun) => double.IsInteger(number) && number >= 0 && number < count ? (int)number
        : throw new UsageException($"{name}: There is no {noun} {NumberText.Brief(number)}. Give an index from 0 to {count - 1}.");

    public ReadOnlySpan<double> In(int network) => rows is null ? shared : rows.Part(network, count);
}
